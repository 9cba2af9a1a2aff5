// How an ES module that require() loads gets to know its own namespace. Its import of itself must
// pass no hook of anyone else's, which could turn it into a second instance.
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isObject } from '../../runtime/intrinsics';
import { capabilities } from '../capabilities';
import { SELF } from '../channel/protocol';
import { nodeRegistry } from '../state';

/** With no specifier, `noteNamespace` tells the registry afterwards. */
export function selfUnderRequire(file: string, format: string | undefined): string | undefined {
  if (format?.startsWith('commonjs')) return undefined;
  if (capabilities.soundSyncHooks) return SELF;
  return !capabilities.hooksSeeRequiredImports && existsSync(file)
    ? pathToFileURL(file).href
    : undefined;
}

export function noteNamespace(file: string, exports: unknown): void {
  const registry = nodeRegistry();
  const record = registry.byId.get(pathToFileURL(file).href);
  if (!record || record.module!.exports !== undefined || !isObject(exports)) return;
  record.module!.exports = exports;
  registry.noteExports(exports, record);
}
