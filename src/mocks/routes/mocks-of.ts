// `mocksOf`: the doubles that a copy was given.
import { badArgument } from '../../errors';
import { defineProperty, isObject } from '../../runtime/intrinsics';
import { createAttachment } from '../attachment';
import { isMissing, type KeptDouble, type MockEntry } from '../plan/entries';
import { forWriting } from '../plan/later-writes';
import type { Session } from './session';

interface Given {
  mocks: MockEntry[];
  /** Those that came from `mock()`. */
  standing: Set<KeptDouble>;
  /** Kept only while a mock is not made yet, since a host may never free an ES copy. */
  session?: Session;
}

const givenTo = createAttachment<Given>();

export function keepMocksOf(copy: unknown, session: Session): void {
  if (!isObject(copy)) return;
  const { plan, standing } = session;
  const isAllMade = plan.mocks.every(({ doubles }) => doubles.size > 0);
  givenTo.set(copy, { mocks: plan.mocks, standing, session: isAllMade ? undefined : session });
}

function makeOnRead(mock: MockEntry, session: Session): unknown {
  if (isMissing(mock)) return undefined;
  const { text, owner, target } = mock.key;
  const request = { specifier: text, importer: owner, via: 'require' as const, target };
  return forWriting(session.requireDouble(mock, request));
}

export function mocksOf(copy: unknown): Record<string, unknown> {
  const given = isObject(copy) ? givenTo.get(copy) : undefined;
  if (!given) {
    throw badArgument('The argument of mocksOf()', 'what load() or loadSync() returned', copy);
  }

  const { mocks, standing, session } = given;
  const byKey: Record<string, unknown> = {};
  function show(double: KeptDouble): void {
    if (!(double.shownAs in byKey)) byKey[double.shownAs] = forWriting(double);
  }

  for (const mock of mocks) {
    if (session && mock.doubles.size === 0 && !mock.key.glob) {
      const get = (): unknown => makeOnRead(mock, session);
      defineProperty(byKey, mock.key.text, { get, enumerable: true });
    }
    mock.doubles.forEach(show);
  }
  // The newest mock of a key is the one that the copy gets now.
  [...standing].reverse().forEach(show);
  return byKey;
}
