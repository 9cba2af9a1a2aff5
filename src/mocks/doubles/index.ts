// The one place where a value or a helper becomes a double: for `load`, `loadSync`, `mock`,
// `replaceImports` and `globals`. This folder uses nothing of Node's.
import { misplacedHelper, unknownExport } from '../../errors';
import { getOwnPropertyDescriptor, hasTag, isObject, keys } from '../../runtime/intrinsics';
import { nearest } from '../../runtime/nearest';
import { automatic, type AutoMemory } from './auto';
import { assertIsCalled } from './habits';
import { recipeOf, type Recipe } from './helpers';
import { descriptorOf, isPlainData, propertyNames, type Properties } from './names';
import { overridesOf, type Overrides } from './overlay';
import { heirOf, partly, withRealStatics } from './partial';
import { createReplacement } from './replacement';
import { asTable, defaultOf, holderOf, isNamespace, valueNamed } from './shape';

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

/** Whether a value's own recipe passes the test or, for plain data, that of a helper inside it. */
function hasRecipe(
  value: unknown,
  test: (recipe: Recipe) => boolean,
  seen?: Set<unknown>,
): boolean {
  const recipe = recipeOf(value);
  if (recipe) return test(recipe);
  if (!isPlainData(value) || hasTag(value, 'Module') || seen?.has(value)) return false;
  const visited = (seen ?? new Set()).add(value);
  return keys(value).some((name) => hasRecipe(ownValue(value, name), test, visited));
}

const holdsHelper = (value: unknown): boolean => hasRecipe(value, () => true);

export const standsOnReal = (value: unknown): boolean =>
  hasRecipe(value, ({ kind }) => kind === 'partial' || kind === 'auto');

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
    'its factory gave a promise, and nothing can wait. Make it synchronous.',
  );
}

/** A mock, once any factory that stands in its place has been called. */
export function withoutLazy(given: unknown, place: Place): unknown {
  assertIsCalled(given, place.key + place.path);
  const recipe = recipeOf(given);
  return recipe?.kind === 'lazy' ? withoutLazy(madeAtOnce(recipe.factory, place), place) : given;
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
    const inner = { ...place, isInner: true, path: `${place.path}.${name}` };
    assertIsCalled(value, inner.key + inner.path);
    if (holdsHelper(value)) {
      made.set(
        name,
        doubleOf(value, () => realOf(name), inner),
      );
    }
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
          !holderOf(real, name),
      );

function assertNoStrays(overrides: object, real: unknown, { key, owner, path }: Place): void {
  const [stray] = strayFunctions(overrides, real);
  if (stray === undefined) return;
  const known = propertyNames(real as object);
  throw unknownExport(key, owner, `${path}.${stray}`.slice(1), nearest(stray, known));
}

/** A function stands for the default. Of its own properties, only those that are exports count. */
function tableFor(given: object, real: Properties): object {
  if (typeof given !== 'function') return given;
  const table = asTable(given, withRealStatics(given, defaultOf(real)));
  return Object.fromEntries(
    Object.entries(table).filter(([name]) => name === 'default' || name in real),
  );
}

function partialDouble(given: object, actual: unknown, place: Place): unknown {
  const { isInner, path } = place;
  if (isInner) assertNoStrays(given, actual, place);
  if (typeof given === 'function' && !isNamespace(actual)) return withRealStatics(given, actual);

  const real = isObject(actual) ? actual : {};
  const table = tableFor(given, real);
  const overrides = nestedOverrides(table, (name) => valueNamed(real, name), place);
  if (path.endsWith('.prototype')) return heirOf(real, overrides);

  const isLive = gettersOf(table).length > 0;
  return createReplacement([real], overrides, { isLive, isInner }).viewOf(real);
}

/** `real` is called only if the mock stands on the real thing. */
export function doubleOf(stated: unknown, real: () => unknown, place: Place): unknown {
  const given = withoutLazy(stated, place);
  const recipe = recipeOf(given);
  if (!recipe) {
    if (!holdsHelper(given)) return given;
    const values = given as Properties;
    const overrides = nestedOverrides(values, (name) => valueNamed(real(), name), place);
    return partly(values, overrides, { isLive: true });
  }
  if (recipe.kind !== 'partial' && recipe.kind !== 'auto') {
    throw misplacedHelper(
      recipe.kind,
      place.key + place.path,
      'it stands for a whole module. Use it directly in load() or mock().',
    );
  }
  const actual = real();
  if (!isObject(actual) && (place.isInner || actual === undefined)) {
    throw misplacedHelper(
      recipe.kind,
      place.key + place.path,
      'there is no real object or function. Check the name, or give a plain value.',
    );
  }
  if (recipe.kind === 'partial') return partialDouble(recipe.overrides, actual, place);
  const memory = place.memories.get(recipe) ?? { byValue: new WeakMap() };
  if (place.isPackage) memory.byPath ??= new Map();
  place.memories.set(recipe, memory);
  return automatic(actual, recipe.makeDouble, memory, place.path);
}
