// The one place where a value or a helper becomes a double: for `load`, `loadSync`, `mock`,
// `replaceImports` and `globals`. This folder uses nothing of Node's.
import { misplacedHelper, unknownExport } from '../../errors';
import { getOwnPropertyDescriptor, hasTag, isObject, keys } from '../../runtime/intrinsics';
import { nearest } from '../../runtime/nearest';
import { automatic, type AutoMemory } from './auto';
import { recipeOf, type Recipe } from './helpers';
import { descriptorOf, isNamespace, isPlainData, propertyNames } from './names';
import { only, overlay, overridesOf, type Overrides } from './overlay';
import { defaultOf, hasName, partly, withRealStatics } from './partial';

/** Where a mock is used. */
export interface Place {
  /** The specifier or the global, and the module that it is mocked for. */
  key: string;
  owner: string;
  /** The properties that lead here from the top of the mock, each after a dot. */
  path: string;
  /** It stands for one value, and not for a module. */
  isInner?: boolean;
  /** What each `auto` has made, by its helper. */
  memories: Map<unknown, AutoMemory>;
  /** The key names a package, which may be installed more than once. */
  isPackage?: boolean;
}

export const placeOf = (key: string, owner: string, isPackage?: boolean): Place => ({
  key,
  owner,
  path: '',
  memories: new Map(),
  isPackage,
});

const ownValue = (holder: object, name: string): unknown =>
  getOwnPropertyDescriptor(holder, name)?.value;

/** A value's own recipe or, for plain data, those of the helpers inside it. */
function recipesIn(value: unknown, seen = new Set<unknown>()): Recipe[] {
  const recipe = recipeOf(value);
  if (recipe) return [recipe];
  if (!isPlainData(value) || hasTag(value, 'Module') || seen.has(value)) return [];
  seen.add(value);
  return keys(value).flatMap((name) => recipesIn(ownValue(value, name), seen));
}

const holdsHelper = (value: unknown): boolean => recipesIn(value).length > 0;

export const standsOnReal = (value: unknown): boolean =>
  recipesIn(value).some(({ kind }) => kind === 'partial' || kind === 'auto');

export const gettersOf = (value: unknown): string[] =>
  isObject(value) && !isNamespace(value)
    ? propertyNames(value).filter((name) => descriptorOf(value, name)?.get)
    : [];

/** Calls the factory of a `lazy` where nothing can be awaited. */
export function madeAtOnce(factory: () => unknown, { key }: Place): unknown {
  const made = factory();
  if (!isObject(made) || !hasTag(made, 'Promise')) return made;
  throw misplacedHelper(
    'lazy',
    key,
    'its factory gave a promise, and nothing can wait here. Make the factory synchronous.',
  );
}

/** The real counterpart of a name. The default export of CommonJS is the whole of it. */
function realPart(real: unknown, name: string): unknown {
  if (hasName(real, name)) return real[name];
  return name === 'default' ? real : defaultOf(real)?.[name];
}

/** The properties of a mock, in which each helper has become a double. */
export function nestedOverrides(
  values: object,
  realOf: (name: string) => unknown,
  place: Place,
): Overrides {
  const plain = overridesOf(values);
  const made = new Map<string | symbol, unknown>();
  for (const name of keys(values)) {
    const value = ownValue(values, name);
    if (!holdsHelper(value)) continue;
    made.set(
      name,
      doubleOf(value, () => realOf(name), {
        ...place,
        isInner: true,
        path: `${place.path}.${name}`,
      }),
    );
  }
  return { ...plain, get: (name) => (made.has(name) ? made.get(name) : plain.get(name)) };
}

/** The functions of a partial mock that replace nothing. A typo there leaves the real one running. */
export const strayFunctions = (overrides: object, real: unknown): string[] =>
  typeof overrides === 'function'
    ? []
    : propertyNames(overrides).filter(
        (name) =>
          typeof descriptorOf(overrides, name)?.value === 'function' &&
          name !== 'default' &&
          !(isObject(real) && name in real) &&
          !hasName(defaultOf(real), name),
      );

function assertNoStrays(overrides: object, real: unknown, { key, owner, path }: Place): void {
  const [stray] = strayFunctions(overrides, real);
  if (stray === undefined) return;
  const known = propertyNames(real as object);
  throw unknownExport(key, owner, `${path}.${stray}`.slice(1), nearest(stray, known));
}

function partialDouble(given: object, real: unknown, place: Place): unknown {
  if (place.isInner) assertNoStrays(given, real, place);
  const overrides = nestedOverrides(given, (name) => realPart(real, name), place);
  if (typeof given !== 'function') return partly(real, overrides, gettersOf(given).length > 0);
  if (!isNamespace(real)) return withRealStatics(given, real);
  const fake = withRealStatics(given, real.default);
  const statics = only(
    overrides,
    (name) => hasName(real, name) && overrides.names().includes(name as string),
  );
  const alias = (value: unknown): unknown =>
    isObject(value) && value === real.default ? fake : value;
  return overlay(
    real,
    {
      names: () => ['default'],
      has: (name) => name === 'default' || statics.has(name),
      get: (name) => (name === 'default' ? fake : statics.get(name)),
    },
    { substitute: alias },
  );
}

/** `real` is called only if the mock stands on the real thing. */
export function doubleOf(given: unknown, real: () => unknown, place: Place): unknown {
  const recipe = recipeOf(given);
  if (!recipe) {
    if (!holdsHelper(given)) return given;
    const values = given as object;
    return partly(
      values,
      nestedOverrides(values, (name) => realPart(real(), name), place),
      true,
    );
  }
  if (recipe.kind === 'lazy') return doubleOf(madeAtOnce(recipe.factory, place), real, place);
  if (recipe.kind !== 'partial' && recipe.kind !== 'auto') {
    throw misplacedHelper(
      recipe.kind,
      place.key + place.path,
      'it stands for a whole module while that is loaded. Use it directly under a key of load() or in mock().',
    );
  }
  const actual = real();
  if (!isObject(actual) && (place.isInner || actual === undefined)) {
    throw misplacedHelper(
      recipe.kind,
      place.key + place.path,
      'there is no real object or function to stand on. Check the name, or give a plain value.',
    );
  }
  if (recipe.kind === 'partial') return partialDouble(recipe.overrides, actual, place);
  if (!place.memories.has(recipe)) {
    place.memories.set(recipe, {
      byValue: new WeakMap(),
      byPath: place.isPackage ? new Map() : undefined,
    });
  }
  return automatic(actual, recipe.makeDouble, place.memories.get(recipe)!, place.path);
}
