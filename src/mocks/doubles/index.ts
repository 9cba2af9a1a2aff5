// Turns what the user put in `mocks` into the value that a module is given.
import { basename, dirname, join } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { badArgument, noRedirectTarget } from '../../errors';
import { currentProject } from '../../pipeline/project';
import { isFailure, resolveEitherWay, type Target, type Via } from '../../node/lookup/resolve';
import { awaited, type Steps } from '../../pipeline/steps';
import { isObject } from '../../runtime/intrinsics';
import { overlay, propertyNames } from '../../runtime/overlay';
import { recipeOf } from './helpers';
import type { Key } from '../plan/keys';
import { loadReal } from './real';
import type { MakeDouble } from '../types';
import { tryModuleInfo } from '../plan/module-info';

/** One key of `mocks`, or one call of `mock`. */
export interface MockEntry {
  key: Key;
  given: unknown;
  /** The module that it was written for, and the test that wrote it. */
  owner: string;
  test: string;
  used: boolean;
  /** By the id of the module that each stands for. A glob or a dual package has several. */
  doubles: Map<string, Double>;
  /** What its `lazy` factory gave. */
  made?: { value: unknown };
}

export interface Double {
  /** The exports, as `require` would give them. */
  value: unknown;
  /** What the user wrote, where its names are to be checked against the real module. */
  stated?: unknown;
  /** The module whose other exports show through, and the names that do not. */
  kept?: { target: Target; replaced: string[] };
  isMissing?: true;
  /** For a glob: its key in `mocksOf`. */
  shownAs?: string;
}

/** Neither takes a function in the usual way: one needs its `this`, one stubs the function's methods. */
function asDoubleMaker(given: MakeDouble): MakeDouble {
  if (given.name === 'stub') return () => (given as () => unknown)();
  if (given.name !== 'fn') return given;
  const { mock } = require('node:test') as typeof import('node:test');
  return given === mock.fn ? (original) => mock.fn(original) : given;
}

function automatic(real: unknown, given: MakeDouble, target: Target): Double {
  const make = asDoubleMaker(given);
  const made = new Map<unknown, object>();
  const doubleOf = (original: unknown): object => {
    const double = made.get(original) ?? make(original);
    if (typeof double !== 'function') {
      throw badArgument('What the argument of auto() returns', 'a function', double);
    }
    made.set(original, double);
    return double;
  };
  const functions: Record<string, unknown> = {};
  for (const name of isObject(real) ? propertyNames(real) : []) {
    const value = (real as Record<string, unknown>)[name];
    if (typeof value === 'function') functions[name] = doubleOf(value);
  }
  const kept = { target, replaced: propertyNames(functions) };
  if (typeof real !== 'function') {
    return { value: isObject(real) ? overlay(real, functions) : real, kept };
  }
  const statics = overlay({ ...real }, functions);
  return {
    value: propertyNames(real).length > 0 ? overlay(doubleOf(real), statics) : doubleOf(real),
    kept,
  };
}

function partly(real: unknown, overrides: object, target: Target, isModule: boolean): Double {
  const isFunction = typeof overrides === 'function';
  if (isFunction && !isModule) {
    return { value: overlay(overrides, isObject(real) ? { ...real } : {}) };
  }
  const stated = isFunction ? { default: overrides } : overrides;
  return {
    value: overlay(isObject(real) ? real : {}, stated),
    stated,
    kept: { target, replaced: propertyNames(stated) },
  };
}

function redirectTarget(
  { key, owner, test }: MockEntry,
  specifier: string | undefined,
  real: Target | undefined,
  via: Via,
): Target {
  const isProjectFile = real?.url.startsWith('file:') && !isInNodeModules(real.id);
  const wanted =
    specifier ??
    (isProjectFile
      ? join(dirname(real!.id), '__mocks__', basename(real!.id))
      : join(currentProject().root, '__mocks__', key.text.replace(/^node:/, '')));
  const target = resolveEitherWay(wanted, test, specifier === undefined ? 'require' : via);
  if (isFailure(target)) throw noRedirectTarget(key.text, owner, wanted);
  return target;
}

export function* makeDouble(
  entry: MockEntry,
  given: unknown,
  target: Target | undefined,
  via: Via,
): Steps<Double> {
  const recipe = recipeOf(given);
  if (!recipe) return { value: given, stated: given };
  switch (recipe.kind) {
    case 'missing':
      return { value: undefined, isMissing: true };
    case 'virtual':
      return yield* makeDouble(entry, recipe.value, target, via);
    case 'lazy':
      entry.made ??= { value: yield* awaited(recipe.factory()) };
      return yield* makeDouble({ ...entry, made: undefined }, entry.made.value, target, via);
    case 'redirect': {
      const other = redirectTarget(entry, recipe.specifier, target, via);
      return { value: yield* loadReal(other, via), kept: { target: other, replaced: [] } };
    }
  }
  if (!target) {
    throw badArgument(
      `The mock '${entry.key.text}'`,
      `plain exports, since ${recipe.kind}() needs a real module`,
      given,
    );
  }
  const real = yield* loadReal(target, via);
  return recipe.kind === 'auto'
    ? automatic(real, recipe.makeDouble, target)
    : partly(real, recipe.overrides, target, tryModuleInfo(target, via).kind === 'module');
}
