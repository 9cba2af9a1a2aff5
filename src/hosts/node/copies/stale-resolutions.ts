// Node remembers which file each `require` led to, and takes a short way there the next time. If that
// file is in the cache and has not run, the short way takes it for a cycle, and gives empty exports.
// An import puts CommonJS in the cache before it runs. So after an undo has emptied the cache, this
// would leave a barrel without its members:
//
//   await import('./index.cjs'); // index.cjs: __exportStar(require('./db.cjs'), exports)
import { dirname } from 'node:path';
import { privately } from '../../../isolation';
import { outlineOnDisk } from '../../../pipeline/on-disk';
import { resolve } from '../lookup/resolve';
import { NodeModule } from '../internals';

/** By the file that they led to: the folders of its requirers, each with the specifier that it used. */
const remembered = new Map<string, Map<string, [specifier: string, folder: string]>>();

/** The modules that have loaded under a mock, so that each of their calls of `require` was noted. */
const watched = new WeakSet<NodeJS.Module>();

function remember(specifier: string, from: string): void {
  const { target } = resolve(specifier, from, 'require');
  if (!target) return;
  const folder = dirname(from);
  const ways = remembered.get(target.id) ?? new Map();
  remembered.set(target.id, ways.set(`${folder} ${specifier}`, [specifier, folder]));
}

export function noteRequire(specifier: string, parent: NodeJS.Module): void {
  if (!parent.loaded) watched.add(parent);
  remember(specifier, parent.filename);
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

/** To be called once these modules have left the cache. */
export function dropResolutionsOf(forgotten: NodeJS.Module[]): void {
  const files = forgotten.filter(({ filename }) => filename);
  for (const { filename } of files.filter((module) => !watched.has(module))) {
    for (const specifier of outlineOnDisk(filename)?.requires ?? []) remember(specifier, filename);
  }
  for (const { filename } of files) {
    for (const way of remembered.get(filename)?.values() ?? []) dropResolution(...way);
    remembered.delete(filename);
  }
}
