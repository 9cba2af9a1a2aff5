// How an ES module that require() loads gets to know its own namespace. Its import of itself must
// pass no hook of anyone else's, which could turn it into a second instance.
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { warn } from '../../../config/log';
import { withBuiltins } from '../../../isolation';
import { isObject } from '../../../runtime/intrinsics';
import { giveNamespace, moduleById } from '../../../runtime/registry/modules';
import { undoneMockHeld } from '../../../warnings';
import { capabilities } from '../capabilities';
import { SELF } from '../channel/protocol';
import { kindOf } from '../formats';
import { heldUndoneMock } from '../thread/loading';

/** The specifier for that import. If there is none, `noteRequired` tells the registry afterwards. */
export function selfUnderRequire(file: string, format: string | undefined): string | undefined {
  if (kindOf(format) === 'commonjs') return undefined;
  // Our own hook is the first to see it.
  if (capabilities.soundSyncHooks) return SELF;
  if (capabilities.hooksSeeRequiredImports) return undefined;
  // No hook sees it at all.
  return withBuiltins(() => (existsSync(file) ? pathToFileURL(file).href : undefined));
}

/** To be called once `require` has given an ES module. */
export function noteRequired(file: string, exports: unknown): void {
  if (heldUndoneMock(file)) warn(undoneMockHeld(file));

  const record = moduleById(pathToFileURL(file).href);
  const lacksNamespace = record !== undefined && record.module?.exports === undefined;
  if (lacksNamespace && isObject(exports)) giveNamespace(record, exports);
}
