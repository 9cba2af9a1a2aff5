// A drop-in for rewire, over the engine's CommonJS copies.
import { badArgument, disabled, outOfReach } from '../errors';
import { callerFile } from '../node/lookup/caller';
import { isOn } from '../node/lookup/host';
import { requireFrom } from '../node/lookup/resolve';
import { nodeRegistry } from '../node/state';
import { runCommonJsCopy, sourceToCopy } from '../mocks/copies/commonjs-copy';
import { cellsOf } from '../runtime/cells';
import { create, defineProperty, entries, isObject } from '../runtime/intrinsics';
import { atomically } from '../runtime/journal';
import type { Loose } from '../types';
import { createVariables, type Variables } from './rewire-variables';

function setter(variables: Variables): rewire.RewiredModule['__set__'] {
  return function __set__(target: unknown, value?: unknown): () => void {
    if (typeof target === 'string' && target !== '') return variables.set(target, value);
    if (typeof target !== 'object' || target === null || Array.isArray(target)) {
      throw badArgument('The first argument of __set__', 'a non-empty string or an object', target);
    }
    return atomically(entries(target), ([name, each]) => variables.set(name, each));
  };
}

function whileSet<T>(set: () => () => void, callback: () => T): T {
  if (typeof callback !== 'function') {
    throw badArgument('The callback of __with__', 'a function', callback);
  }
  const undo = set();
  let isPending = false;
  try {
    const result = callback();
    isPending = isObject(result) && typeof result.then === 'function';
    if (isPending) (result as PromiseLike<unknown>).then(undo, undo);
    return result;
  } finally {
    if (!isPending) undo();
  }
}

function methodsFor(variables: Variables): rewire.RewiredModule {
  const set = setter(variables) as (...args: unknown[]) => () => void;
  return {
    __get__(name) {
      if (typeof name === 'string' && name !== '') return variables.get(name) as Loose;
      throw badArgument('The argument of __get__', 'a non-empty string', name);
    },
    __set__: set,
    __with__:
      (...args: unknown[]) =>
      (callback) =>
        whileSet(() => set(...args), callback),
  };
}

/** Loads a fresh instance of a CommonJS module, with `__get__`, `__set__` and `__with__` on it. */
function rewire<Exports = Record<string, Loose>>(path: string): Exports & rewire.RewiredModule {
  if (typeof path !== 'string') throw badArgument('The path given to rewire()', 'a string', path);
  if (!isOn()) throw disabled();
  const from = callerFile(rewire);
  const file = requireFrom(from).resolve(path);
  const scope = create(null) as Record<string, unknown>;
  const { module, record, skipped } = runCommonJsCopy(file, sourceToCopy(file), {
    from,
    scope,
    ignoreMarks: true,
    mockedImport: () => true,
  });
  if (skipped) throw outOfReach(file, skipped);

  const { exports } = module;
  if (isObject(exports) && Reflect.isExtensible(exports)) {
    const variables = createVariables(
      file,
      record ? cellsOf(record, nodeRegistry()) : new Map(),
      scope,
    );
    for (const [name, value] of entries(methodsFor(variables))) {
      defineProperty(exports, name, { value, writable: true, configurable: true });
    }
  }
  return exports as Exports & rewire.RewiredModule;
}

// eslint-disable-next-line @typescript-eslint/no-namespace -- the one way to export types beside `export =`
declare namespace rewire {
  interface RewiredModule {
    /** Reads a top-level binding, a global or a dotted path. */
    __get__<T = Loose>(name: string): T;
    /** Writes one for this instance alone, and returns the undo. */
    __set__(name: string, value: unknown): () => void;
    __set__(values: Record<string, unknown>): () => void;
    /** Writes them for as long as the callback, or the promise that it returns, lasts. */
    __with__(name: string, value: unknown): <T>(callback: () => T) => T;
    __with__(values: Record<string, unknown>): <T>(callback: () => T) => T;
  }
}

export = rewire;
