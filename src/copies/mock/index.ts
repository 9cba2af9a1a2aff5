// `mock()`: a mock for every later `require` and `load`, and on request for every later import.
import { mockWithoutValue } from '../../errors';
import { addToJournal, removeFromJournal } from '../../runtime/registry/open';
import { disposable, type DisposableUndo } from '../../runtime/undo/groups';
import type { CopyHost } from '../../mocks/host';
import type { Request } from '../../mocks/modules';
import { assertResolves, createEntry, mayBeAbsent, type MockEntry } from '../../mocks/plan/entries';
import { ruleOf } from '../../mocks/plan/keys';
import { checkMockOptions, checkSpecifier, type MockCall } from '../../mocks/plan/options';
import { importedMockOf } from './for-import';
import { watchOutcome } from './outcome';
import { answersRequire, exportsForRequire, forgetRedirects } from './for-require';

/** Newest first. It is another list after each change. */
let active: MockEntry[] = [];

export const activeMocks = (): MockEntry[] => active;

const undos = new WeakMap<MockEntry, () => void>();

/** The persistent ones too. */
export function endAllMocks(): void {
  for (const mock of active) undos.get(mock)?.();
}

export function mockEverywhere(host: CopyHost, call: MockCall): DisposableUndo {
  const text = checkSpecifier(call.specifier, 'mock');
  if (!call.hasValue) throw mockWithoutValue(text);
  const options = checkMockOptions(call.options);
  const test = call.caller;
  const via = options.imports ? 'import' : 'require';

  const mock = createEntry(text, call.value, { host, owner: test, test, via, isEverywhere: true });
  if (!mayBeAbsent(mock)) assertResolves(host, mock.key, test, via);
  const imports = options.imports ? importedMockOf(mock) : undefined;

  const outcome = watchOutcome(mock, {
    allowUnused: Boolean(options.allowUnused),
    // An import of a `missing()` module fails inside the host.
    mayBeUsedUnseen: imports !== undefined && imports.module === undefined,
  });

  function answers(request: Request): boolean {
    const isAnswered = answersRequire(mock, request);
    if (!isAnswered) outcome.notePassedOver(request);
    return isAnswered;
  }

  const stopIntercepting = host.intercept({
    rule: ruleOf(mock.key),
    answers,
    exportsFor: (request) => exportsForRequire(mock, request),
    imports,
  });
  active = [mock, ...active];

  function undo(): void {
    if (!active.includes(mock)) return;
    removeFromJournal(undo);
    active = active.filter((each) => each !== mock);
    outcome.report();
    stopIntercepting();
    if (active.length === 0) forgetRedirects();
  }
  undos.set(mock, undo);
  if (!options.persistent) addToJournal(undo);
  return disposable(undo);
}
