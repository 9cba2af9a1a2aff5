// `mocksOf`: the doubles that a copy was given.
import { badArgument } from '../../errors';
import { defineProperty, isObject } from '../../runtime/intrinsics';
import { reportingWrites } from '../doubles/writes';
import { isMissing, type KeptDouble, type MockEntry } from '../plan/entries';
import type { Session } from './session';

interface Given {
  mocks: MockEntry[];
  /** Kept only while a mock is not made yet, since a host may never free an ES copy. */
  session?: Session;
}

const givenTo = new WeakMap<object, Given>();

export function keepMocksOf(copy: unknown, session: Session): void {
  if (!isObject(copy)) return;
  const { mocks } = session.plan;
  const isAllMade = mocks.every(({ doubles }) => doubles.size > 0);
  givenTo.set(copy, { mocks, session: isAllMade ? undefined : session });
}

/** An ES import holds a variable, which has to learn of the test's writes to the double. */
const asShown = ({ value, isImported }: KeptDouble): unknown =>
  isImported ? reportingWrites(value) : value;

function makeOnRead(mock: MockEntry, session: Session): unknown {
  if (isMissing(mock)) return undefined;
  const { text, owner, target } = mock.key;
  const request = { specifier: text, importer: owner, via: 'require' as const, target };
  return asShown(session.requireDouble(mock, request));
}

export function mocksOf(copy: unknown): Record<string, unknown> {
  const given = isObject(copy) ? givenTo.get(copy) : undefined;
  if (!given) {
    throw badArgument('The argument of mocksOf()', 'what load() or loadSync() returned', copy);
  }

  const { mocks, session } = given;
  const byKey: Record<string, unknown> = {};
  for (const mock of mocks) {
    if (session && mock.doubles.size === 0 && !mock.key.glob) {
      const get = (): unknown => makeOnRead(mock, session);
      defineProperty(byKey, mock.key.text, { get, enumerable: true });
    }
    for (const double of mock.doubles.values()) byKey[double.shownAs] ??= asShown(double);
  }
  return byKey;
}
