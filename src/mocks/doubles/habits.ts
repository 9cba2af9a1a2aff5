// What other tools take for a mock, and we do not. Each gets an answer that leads to the fix.
import { misplacedHelper } from '../../errors';
import { getOwnPropertyDescriptor, hasOwn, hasTag, isObject, keys } from '../../runtime/intrinsics';
import { HELPER_NAME } from './helpers';
import { offers } from './names';

export function assertIsCalled(value: unknown, key: string): void {
  const name = typeof value === 'function' && getOwnPropertyDescriptor(value, HELPER_NAME)?.value;
  if (name) throw misplacedHelper(name, key, 'it was not called. Call it, as in auto(mock.fn).');
}

/** An arrow function with no parameters, and none of the properties that a spy has. */
const looksLikeFactory = (value: unknown): boolean =>
  typeof value === 'function' &&
  value.length === 0 &&
  keys(value).length === 0 &&
  !hasOwn(value, 'prototype') &&
  !offers(value, 'mock');

/** The fix for a mock that lacks what is asked of it, if it looks like one of these habits. */
export function fixOfHabit(mock: unknown): string | undefined {
  if (looksLikeFactory(mock)) {
    return 'A function is the default export. Wrap a factory in lazy(), or give the exports.';
  }
  const isPromise = isObject(mock) && hasTag(mock, 'Promise');
  return isPromise ? 'It is a promise. Await it first.' : undefined;
}

/** The same, for a mock that has none of the names which its importer reads from it. */
export function fixIfNoneOffered(mock: unknown, taken: () => string[]): string | undefined {
  const fix = fixOfHabit(mock);
  const names = fix ? taken().filter((name) => name !== 'default') : [];
  return names.length > 0 && !names.some((name) => name in (mock as object)) ? fix : undefined;
}
