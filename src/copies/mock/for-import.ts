// What a `mock()` with `imports: true` gives to a plain import.
import { misplacedHelper } from '../../errors';
import type { Receiver } from '../../mocks/routes/types';
import { answersAnyName, shapeOf } from '../../mocks/es-module/names';
import { bindExports, exportsBehind, warnOfGetters } from '../../mocks/es-module/values';
import { helperOf, isMissing, type MockEntry } from '../../mocks/plan/entries';
import { tryToInspect } from '../../mocks/plan/inspect';
import { doubleFor } from '../../mocks/plan/kept-doubles';
import { targetBehind } from '../../mocks/plan/target-behind';
import type { ImportedMock } from './ledger';

const NAMES_NEEDED =
  'with imports: true, the names of a mock must be known when mock() is called. Give a plain value, or name one module.';

function assertNamesAreKnown(mock: MockEntry): void {
  const helper = helperOf(mock);
  const needsRealModule = helper === 'redirect' || mock.given.standsOnReal;
  if (helper === 'lazy' || (mock.key.glob && needsRealModule)) {
    // With no helper at the top, it is a plain object that has one inside.
    throw misplacedHelper(helper ?? 'partial', mock.key.text, NAMES_NEEDED);
  }
}

export function importedMockOf(mock: MockEntry): ImportedMock {
  assertNamesAreKnown(mock);
  const { text, owner, target } = mock.key;
  if (isMissing(mock)) return {};

  const behind = targetBehind(mock, { specifier: text, importer: owner, via: 'import', target });
  const standsFor = behind ?? target;
  const info = standsFor && tryToInspect(mock.host, standsFor, 'import');
  // A double that needs no real module is made now, so that a wrong one fails this very call.
  if (!behind) doubleFor(mock, { info, shownAs: text });

  /** The real module runs again if it held a mock that is undone. Its doubles are then made anew. */
  let lastReal: unknown;

  function fill(receiver: Receiver, { isForTest }: { isForTest: boolean }): void {
    if (!isForTest) mock.used = true;
    warnOfGetters(mock);
    const real = behind && info && { exports: exportsBehind(receiver.real, info) };
    if (lastReal && lastReal !== real?.exports) mock.doubles.clear();
    lastReal = real?.exports;

    bindExports(receiver, doubleFor(mock, { info, real, shownAs: text }), text);
  }

  const module = {
    shape: shapeOf(mock, info, { runsReal: behind !== undefined, keepsBindings: true, target }),
    realUrl: behind?.url,
    realFormat: behind?.format,
    answersAnyName: !behind && answersAnyName(mock),
  };
  return { module, fill };
}
