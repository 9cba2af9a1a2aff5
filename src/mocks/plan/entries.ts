// One key of `mocks`, or one call of `mock`, and what its helper asks of the loader.
import { basename, dirname, join } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { badArgument, keyFromTest, noRedirectTarget, unresolvedKey } from '../../errors';
import { isFailure, resolveEitherWay, type Target, type Via } from '../../node/lookup/resolve';
import { relativeSpecifier } from '../../node/paths';
import { currentProject } from '../../pipeline/project';
import { awaited, type Steps } from '../../pipeline/steps';
import { madeAtOnce, placeOf, standsOnReal, type Place } from '../doubles';
import { recipeOf } from '../doubles/helpers';
import type { Double } from '../doubles/interop';
import { createKey, type Key, type Request } from './keys';

export interface KeptDouble extends Double {
  /** The exports that it was made from. */
  real?: unknown;
  /** Its key in `mocksOf`. */
  shownAs: string;
  isImported?: boolean;
}

export interface MockEntry {
  key: Key;
  /** What the user gave or, once it has been made, what a `lazy` factory did. */
  given: unknown;
  /** The file that wrote it. */
  test: string;
  place: Place;
  used: boolean;
  /** It comes from `mock()`, and so outlives any one load. */
  isEverywhere?: boolean;
  /** By the module that each stands for. A glob or a package can have several. */
  doubles: Map<string, KeptDouble>;
  /** The names that the test has written on them. */
  writes: Map<string, unknown>;
}

/** Throws the error that says why an exact key leads nowhere. */
export function assertResolves({ text, owner, glob, target }: Key, test: string, via: Via): void {
  if (glob || target) return;
  const fromTest = resolveEitherWay(text, test, via);
  if (isFailure(fromTest)) throw unresolvedKey(text, owner);
  throw keyFromTest(text, owner, relativeSpecifier(owner, fromTest.id));
}

export const mayBeAbsent = ({ given }: MockEntry): boolean =>
  ['virtual', 'missing'].includes(recipeOf(given)?.kind ?? '');

export function createEntry(
  text: string,
  given: unknown,
  owner: string,
  test: string,
  via: Via,
): MockEntry {
  const key = createKey(text, owner, via);
  const place = placeOf(text, owner, key.isPackage);
  return { key, given, test, place, used: false, doubles: new Map(), writes: new Map() };
}

function withoutVirtual(given: unknown): unknown {
  const recipe = recipeOf(given);
  return recipe?.kind === 'virtual' ? withoutVirtual(recipe.value) : given;
}

/** The mock as far as it is made. */
export const statedBy = ({ given }: MockEntry): unknown => withoutVirtual(given);

export const isUnmade = (entry: MockEntry): boolean => recipeOf(statedBy(entry))?.kind === 'lazy';

export const isMissing = (entry: MockEntry): boolean =>
  recipeOf(statedBy(entry))?.kind === 'missing';

const making = new WeakMap<MockEntry, unknown>();

/** Calls any `lazy` factory, once. */
export function* make(entry: MockEntry, canAwait: boolean): Steps<void> {
  for (
    let recipe = recipeOf(statedBy(entry));
    recipe?.kind === 'lazy';
    recipe = recipeOf(statedBy(entry))
  ) {
    const { factory } = recipe;
    const start = (): unknown => {
      if (!making.has(entry)) making.set(entry, factory());
      return making.get(entry);
    };
    entry.given = canAwait ? yield* awaited(start()) : madeAtOnce(start, entry.place);
    making.delete(entry);
  }
}

function redirectTarget(
  { key, test }: MockEntry,
  specifier: string | undefined,
  { target, via }: Request,
): Target {
  const isProjectFile = target?.url.startsWith('file:') && !isInNodeModules(target.id);
  const beside = isProjectFile
    ? [join(dirname(target!.id), '__mocks__', basename(target!.id))]
    : [];
  const atRoot = join(currentProject().root, '__mocks__', key.text.replace(/^node:/, ''));
  // A package of a workspace is a project file too.
  const tried = specifier
    ? [specifier]
    : [...beside, ...(key.isPackage || !isProjectFile ? [atRoot] : [])];
  for (const each of tried) {
    const other = resolveEitherWay(each, test, specifier ? via : 'require');
    if (!isFailure(other)) return other;
  }
  throw noRedirectTarget(key.text, key.owner, tried.at(-1)!);
}

/** The module that must run for this mock to be made: the real one, or where it redirects. */
export function targetBehind(entry: MockEntry, request: Request): Target | undefined {
  const stated = statedBy(entry);
  const recipe = recipeOf(stated);
  if (recipe?.kind === 'redirect') return redirectTarget(entry, recipe.specifier, request);
  if (!standsOnReal(stated)) return undefined;
  if (request.target) return request.target;
  const expected = `plain exports, since ${recipe?.kind ?? 'a helper'}() needs a real module`;
  throw badArgument(`The mock '${entry.key.text}'`, expected, stated);
}
