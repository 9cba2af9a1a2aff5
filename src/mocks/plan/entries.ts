import { keyFromTest, unresolvedKey } from '../../errors';
import { isFailure, resolveEitherWay, type Via } from '../../node/lookup/resolve';
import type { MockEntry } from '../doubles';
import { recipeOf } from '../doubles/helpers';
import { createKey, relativeSpecifier, type Key } from './keys';

/** Throws the error that says why an exact key leads nowhere. */
export function assertResolves(
  { text, isGlob, target }: Key,
  owner: string,
  test: string,
  via: Via,
): void {
  if (isGlob || target) return;
  const fromTest = resolveEitherWay(text, test, via);
  if (isFailure(fromTest)) throw unresolvedKey(text, owner);
  throw keyFromTest(text, owner, relativeSpecifier(owner, fromTest.id));
}

export function createEntry(
  text: string,
  given: unknown,
  owner: string,
  test: string,
  via: Via,
): MockEntry {
  const key = createKey(text, owner, via);
  const { kind } = recipeOf(given) ?? {};
  if (kind !== 'virtual' && kind !== 'missing') assertResolves(key, owner, test, via);
  return { key, given, owner, test, used: false, doubles: new Map() };
}
