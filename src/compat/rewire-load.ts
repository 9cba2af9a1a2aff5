import { runCommonJs, wrapperVariablesOf } from '../copies/commonjs';
import { badArgument, outOfReach } from '../errors';
import { prepareCopy } from '../hosts/node/copies/commonjs/instance';
import { sourceToCopy } from '../hosts/node/copies/commonjs/source';
import { cellsOf } from '../runtime/cells/bindings';
import { create, defineProperty, entries, isObject } from '../runtime/intrinsics';
import type { Loose } from '../types';
import type { Located } from './origin';
import type { RewiredModule } from './rewire-types';
import { createVariables, type Variables } from './rewire-variables';

function setter(variables: Variables): RewiredModule['__set__'] {
  return function __set__(target: unknown, value?: unknown): () => void {
    const isName = typeof target === 'string' && target !== '';
    if (!isName && (typeof target !== 'object' || target === null || Array.isArray(target))) {
      throw badArgument('The first argument of __set__', 'a non-empty string or an object', target);
    }
    const values: [string, unknown][] = isName ? [[target, value]] : entries(target);
    // As in the original, every old value is read first, and a revert is one more write of each.
    const reverts = values.map(([name]) => variables.reverter(name));
    for (const [name, each] of values) variables.set(name, each);
    return () => reverts.forEach((revert) => revert());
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

function methodsFor(variables: Variables): RewiredModule {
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

export function loadRewired({ file, from, parent }: Located): unknown {
  const scope = create(null) as Record<string, unknown>;
  const source = sourceToCopy(file, { fresh: true });
  const copy = prepareCopy(file, source, { from, parent, scope, ignoreMarks: true });
  const record = runCommonJs(copy, wrapperVariablesOf(copy, {}));
  if (copy.skipped) throw outOfReach(file, copy.skipped);

  const { exports } = copy.module;
  if (record && isObject(exports) && Reflect.isExtensible(exports)) {
    const variables = createVariables(file, cellsOf(record), scope);
    for (const [name, value] of entries(methodsFor(variables))) {
      defineProperty(exports, name, { value, writable: true, configurable: true });
    }
  }
  return exports;
}
