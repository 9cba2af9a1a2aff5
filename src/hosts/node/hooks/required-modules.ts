// How an ES module that require() loads gets to know its own namespace. Its import of itself must
// pass no hook of anyone else's, which could turn it into a second instance.
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isObject } from '../../../runtime/intrinsics';
import { giveNamespace, moduleById } from '../../../runtime/registry/modules';
import { capabilities } from '../capabilities';
import { SELF } from '../channel/protocol';

/** The specifier for that import. If there is none, `noteNamespace` tells the registry afterwards. */
export function selfUnderRequire(file: string, format: string | undefined): string | undefined {
  if (format?.startsWith('commonjs')) return undefined;
  // Our own hook is the first to see it.
  if (capabilities.soundSyncHooks) return SELF;
  // No hook sees it at all.
  if (!capabilities.hooksSeeRequiredImports && existsSync(file)) return pathToFileURL(file).href;
  return undefined;
}

export function noteNamespace(file: string, exports: unknown): void {
  const record = moduleById(pathToFileURL(file).href);
  const lacksNamespace = record !== undefined && record.module?.exports === undefined;
  if (lacksNamespace && isObject(exports)) giveNamespace(record, exports);
}
