// One key of `mocks`, or one call of `mock`, with what the test gave for it.
import { debug } from '../../config/debug';
import { relativeSpecifier } from '../../config/paths';
import { keyFromTest, misplacedHelper, unresolvedKey } from '../../errors';
import { awaited, type Steps } from '../../pipeline/steps';
import { isObject } from '../../runtime/intrinsics';
import { SOURCE_FILE } from '../../transform/dialect';
import { madeAtOnce, placeOf, standsOnReal, type Place } from '../doubles';
import { assertIsCalled } from '../doubles/habits';
import { recipeOf, type Recipe } from '../doubles/helpers';
import { isProxy, propertyNames } from '../doubles/names';
import { isTable, type Double } from '../doubles/shape';
import { resolveEitherWay, type ModuleHost } from '../host';
import type { ModuleInfo, Request, Via } from '../modules';
import { createKey, type Key, type Owner } from './keys';

export interface KeptDouble extends Double {
  /** The exports that it was made from. */
  real?: unknown;
  /** `partial` made it. */
  isPartial: boolean;
  /** Its key in `mocksOf`. */
  shownAs: string;
  /** A generated ES module holds its values. */
  isImported?: boolean;
}

/** Where a mock was written. */
export interface Origin extends Owner {
  host: ModuleHost;
  /** The file that wrote it. */
  test: string;
  /** It comes from `mock()`, and so outlives any one load. */
  isEverywhere?: boolean;
}

/** A mock's value, taken apart once, since every step of a load asks what kind it is. */
interface Given {
  /** The value or the helper, without any `virtual` around it. */
  stated: unknown;
  /** Absent for a plain value. */
  recipe: Recipe | undefined;
  /** It holds a `partial` or an `auto`, at its top or inside. */
  standsOnReal: boolean;
  /** The test has said that there may be no such module. */
  mayBeAbsent: boolean;
}

export interface MockEntry extends Readonly<Pick<Origin, 'host' | 'test' | 'isEverywhere'>> {
  /** No other mock of this process has it. */
  readonly id: number;
  readonly key: Key;
  readonly place: Place;
  /** What the user gave or, once it has been called, what a `lazy` factory made. */
  given: Given;
  /** A module has taken it. The file that called `mock()` does not count. */
  used: boolean;
  /** That module was a copy. */
  reachedCopy?: true;
  /** The files that it redirects to. Such a file may wrap the real module, and so gets the real one. */
  readonly redirectTargets: string[];
  /** By the module that each stands for. A glob or a package can have several. */
  readonly doubles: Map<string, KeptDouble>;
  /** The names that the test has written on them. */
  readonly writes: Map<string, unknown>;
}

let entryCount = 0;

function takeApart(value: unknown): Given {
  const recipe = recipeOf(value);
  if (recipe?.kind === 'virtual') return { ...takeApart(recipe.value), mayBeAbsent: true };
  const mayBeAbsent = recipe?.kind === 'missing';
  return { stated: value, recipe, standsOnReal: standsOnReal(value), mayBeAbsent };
}

export function createEntry(text: string, given: unknown, origin: Origin): MockEntry {
  assertIsCalled(given, text);
  const { host, owner, test, isEverywhere } = origin;
  const key = createKey(host, text, origin);

  return {
    id: entryCount++,
    host,
    test,
    isEverywhere,
    key,
    place: placeOf(text, owner, key.isPackage),
    given: takeApart(given),
    used: false,
    redirectTargets: [],
    doubles: new Map(),
    writes: new Map(),
  };
}

export function noteUse(mock: MockEntry, { specifier, importer }: Request): void {
  if (!mock.isEverywhere || importer !== mock.test) mock.used = true;
  debug(`mock '${mock.key.text}' matched '${specifier}' in ${importer}`);
}

/** Throws the error that says why an exact key leads nowhere. */
export function assertResolves(host: ModuleHost, key: Key, test: string, via: Via): void {
  if (key.glob || key.target) return;

  const { text, owner } = key;
  const fromTest = resolveEitherWay(host, text, test, via).target;
  if (fromTest) throw keyFromTest(text, owner, relativeSpecifier(owner, fromTest.id));
  throw unresolvedKey(text, owner, host.fixOfUnresolved?.(text));
}

export const mayBeAbsent = ({ given }: MockEntry): boolean => given.mayBeAbsent;

/** The value or the helper, as far as any factory has made it. */
export const statedBy = ({ given }: MockEntry): unknown => given.stated;

/** It gives nothing for a plain value. */
export const helperOf = ({ given }: MockEntry): Recipe['kind'] | undefined => given.recipe?.kind;

export const hasUncalledFactory = (mock: MockEntry): boolean => helperOf(mock) === 'lazy';

export const isMissing = (mock: MockEntry): boolean => helperOf(mock) === 'missing';

/** What the test wrote name by name: a plain mock, or the argument of `partial`. */
export function writtenBy(mock: MockEntry): unknown {
  const { stated, recipe } = mock.given;
  if (!recipe) return stated;
  return recipe.kind === 'partial' ? recipe.overrides : undefined;
}

export function answersAnyName(mock: MockEntry): boolean {
  const written = writtenBy(mock);
  return isObject(written) && isProxy(written);
}

/**
 * Whether the mock has to state its default export by name. Vite makes an ES module of style.css, yet a
 * Proxy for that is the default itself, as it is in every other host.
 */
export function standsForEsModule(mock: MockEntry, info: ModuleInfo | undefined): boolean {
  if (info?.kind !== 'module') return false;
  // Only a helper stands on the host's own mock of CommonJS or JSON, which is a namespace.
  if (info.standsFor && !helperOf(mock)) return false;
  return !answersAnyName(mock) || SOURCE_FILE.test(info.target.id);
}

/** A function or an array stands for the default export. A function's properties are a spy's business. */
export function writtenNames(mock: MockEntry, { isModule }: { isModule: boolean }): string[] {
  const written = writtenBy(mock);
  if (!isObject(written)) return [];
  if (!isTable(written)) return isModule ? ['default'] : [];
  return propertyNames(written).filter((name) => name !== '__esModule');
}

/** The result of a factory, for as long as it is awaited. Another import may ask in the meantime. */
const pending = new WeakMap<MockEntry, unknown>();

const running = new WeakSet<MockEntry>();

const LOADS_ITSELF =
  'its factory loads the very module that it stands for. Use partial() to keep real exports.';

function callOnce(mock: MockEntry, factory: () => unknown): unknown {
  if (pending.has(mock)) return pending.get(mock);
  if (running.has(mock)) throw misplacedHelper('lazy', mock.key.text, LOADS_ITSELF);

  running.add(mock);
  try {
    pending.set(mock, factory());
  } finally {
    running.delete(mock);
  }
  return pending.get(mock);
}

/** Calls the factory of a `lazy` mock, and that of any `lazy` which it gives in turn. */
export function* callFactories(mock: MockEntry, { canAwait }: { canAwait: boolean }): Steps<void> {
  const { recipe } = mock.given;
  if (recipe?.kind !== 'lazy') return;

  const call = (): unknown => callOnce(mock, recipe.factory);
  mock.given = takeApart(canAwait ? yield* awaited(call()) : madeAtOnce(call, mock.place));
  pending.delete(mock);
  yield* callFactories(mock, { canAwait });
}
