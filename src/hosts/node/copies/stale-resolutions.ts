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

/** By the file that they led to: the folders of its requirers, each with the specifier that it used. */
const remembered = new Map<string, Map<string, [specifier: string, folder: string]>>();

export function noteRequire(specifier: string, from: string): void {
  const { target } = resolve(specifier, from, 'require');
  if (!target) return;
  const folder = dirname(from);
  const ways = remembered.get(target.id) ?? new Map();
  remembered.set(target.id, ways.set(`${folder} ${specifier}`, [specifier, folder]));
}

/** Node drops what it remembers once it finds the file gone from the cache. It is stopped right after. */
function dropResolution(specifier: string, folder: string): void {
  const stop = new Error('dropped');
  const parent = {
    path: folder,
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
  for (const file of forgotten) {
    for (const way of remembered.get(file)?.values() ?? []) dropResolution(...way);
    remembered.delete(file);
  }
}
