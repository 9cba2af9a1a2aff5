// Node remembers which file each `require` led to, and takes a short way there the next time. If that
// file is in the cache and has not run, the short way takes it for a cycle, and gives empty exports.
// An import puts CommonJS in the cache before it runs. So after an undo has emptied the cache, this
// would leave a barrel without its members:
//
//   await import('./index.cjs'); // index.cjs: __exportStar(require('./db.cjs'), exports)
import { dirname } from 'node:path';
import { privately } from '../../../isolation';
import { resolve } from '../lookup/resolve';
import { NodeModule } from '../node-module';

/** By the requiring file, the specifiers that Node may remember. */
const required = new Map<string, Set<string>>();

export function noteRequire(specifier: string, file: string): void {
  required.set(file, (required.get(file) ?? new Set<string>()).add(specifier));
}

/** Node drops what it remembers once it finds the file gone from the cache. It is stopped right after. */
function dropResolution(specifier: string, file: string): void {
  const stop = new Error('dropped');
  const parent = {
    id: file,
    path: dirname(file),
    get filename(): never {
      throw stop;
    },
    get paths(): never {
      throw stop;
    },
  };
  try {
    privately(() => NodeModule._load(specifier, parent as unknown as NodeJS.Module));
  } catch (error) {
    if (error !== stop) throw error;
  }
}

/** To be called once these files have left the cache. */
export function dropResolutionsOf(forgotten: Set<string>): void {
  for (const [file, specifiers] of required) {
    for (const specifier of specifiers) {
      const id = resolve(specifier, file, 'require').target?.id;
      if (id === undefined || !forgotten.has(id)) continue;
      specifiers.delete(specifier);
      dropResolution(specifier, file);
    }
  }
}
