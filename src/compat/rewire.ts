// A drop-in for rewire.
import { badArgument } from '../errors';
import { NodeModule } from '../hosts/node/internals';
import type { Loose } from '../types';
import { engine, originOf, startIfOn } from './entry';
import type { RewiredModule as Methods } from './rewire-types';

const requirer = module.parent;

/** Loads a fresh instance of a CommonJS module, with `__get__`, `__set__` and `__with__` on it. */
function rewire<Exports = Record<string, Loose>>(path: string): Exports & rewire.RewiredModule {
  if (typeof path !== 'string') throw badArgument('The path given to rewire()', 'a string', path);
  return engine().rewire(path, originOf(rewire, requirer)) as Exports & rewire.RewiredModule;
}

// eslint-disable-next-line @typescript-eslint/no-namespace -- the one way to export types beside `export =`
declare namespace rewire {
  type RewiredModule = Methods;
}

startIfOn();
// Each require() runs this file again, and so has a requirer of its own.
delete NodeModule._cache[__filename];

export = rewire;
