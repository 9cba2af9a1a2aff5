// Warns of a `mock()` that ends, or outlives the tests, before anything has used it.
import { warn } from '../../config/log';
import { unusedMock } from '../../warnings';
import type { MockEntry } from '../plan/entries';

const awaitingUse = new Set<MockEntry>();

function warnAtExit(): void {
  awaitingUse.forEach(warnIfUnused);
}

export function awaitUse(mock: MockEntry): void {
  if (awaitingUse.size === 0) process.on('exit', warnAtExit);
  awaitingUse.add(mock);
}

export function warnIfUnused(mock: MockEntry): void {
  const wasAwaited = awaitingUse.delete(mock);
  if (wasAwaited && !mock.used) warn(unusedMock(mock.key.text));
  if (awaitingUse.size === 0) process.off('exit', warnAtExit);
}
