// What a `mock()` with `imports: true` gives to a plain import.
import { misplacedHelper } from '../../errors';
import { shapeOf } from '../../mocks/es-module/names';
import { bindExports, exportsBehind, warnOfGetters } from '../../mocks/es-module/values';
import { notFound, type Request } from '../../mocks/modules';
import { answersAnyName, helperOf, isMissing, type MockEntry } from '../../mocks/plan/entries';
import { tryToInspect } from '../../mocks/plan/inspect';
import { doubleFor } from '../../mocks/plan/kept-doubles';
import { targetBehind } from '../../mocks/plan/target-behind';
import type { Receiver } from '../../mocks/routes/types';
import { namesNeededFrom } from '../../pipeline/on-disk';
import type { Fill } from '../host';
import { awaitLateExports } from '../late-exports';
import type { MockRule, ModuleOfMock } from './ledger';

/** It is empty for `missing()`. */
interface ForImports {
  module?: ModuleOfMock;
  fill?: Fill;
}

/** The module that one importer gets. */
interface Variant extends Pick<ModuleOfMock, 'shape' | 'real'> {
  /** Importers that have the same key get one module, as they would for a file. */
  key: string;
  isForTest: boolean;
}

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

/** `isOver` says whether the mock is undone. */
export function prepareImports(mock: MockEntry, isOver: () => boolean): ForImports {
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

    const double = doubleFor(mock, { info, real, shownAs: text });
    awaitLateExports(bindExports(receiver, double, { key: text, isRealShared: true }), isOver);
  }

  const module = {
    shape: shapeOf(mock, info, { runsReal: behind !== undefined, keepsBindings: true, target }),
    real: behind,
    answersAnyName: !behind && answersAnyName(mock),
  };
  return { module, fill };
}

export function variantFor({ rule, imports }: MockRule, request: Request): Variant {
  const { specifier, importer, asWritten } = request;
  if (!imports?.module) throw notFound(specifier, importer, 'import');
  const { shape, real } = imports.module;

  // A Proxy lists nothing, so it is asked for what this importer needs.
  const asked = imports.module.answersAnyName
    ? namesNeededFrom(asWritten?.() ?? specifier, importer)
    : [];
  const names = [...new Set([...shape.names, ...asked])];
  const isForTest = importer === rule.owner;
  return { key: `${isForTest} ${names}`, shape: { ...shape, names }, real, isForTest };
}
