// `mock()`: a mock for every later `require` and `load`, and on request for every later import.
import { mockWithoutValue } from '../../errors';
import { assertResolves, createEntry, mayBeAbsent, type MockEntry } from '../../mocks/plan/entries';
import { ruleOf } from '../../mocks/plan/keys';
import { checkMockOptions, checkSpecifier, type MockCall } from '../../mocks/plan/options';
import { stateOfMocks } from '../../runtime/registry/extensions';
import { addToJournal, removeFromJournal } from '../../runtime/registry/open';
import { disposable, undoAll, type DisposableUndo } from '../../runtime/undo/groups';
import type { Host } from '../host';
import { prepareImports } from './for-import';
import { createInterception } from './interception';
import { loadedModules } from './loaded-modules';
import { watchOutcome } from './outcome';

interface Mocking {
  mock(call: MockCall): DisposableUndo;
  endAllMocks(): void;
}

/** A package that is installed twice has one list, so that each `load` gets every `mock()`. */
const shared = (): { active: MockEntry[] } => stateOfMocks(() => ({ active: [] }));

/** Newest first. It is another list after each change. */
export const activeMocks = (): MockEntry[] => shared().active;

export function createMocking(host: Host): Mocking {
  const putInForce = createInterception(host);
  const undos = new Set<() => void>();

  function mock(call: MockCall): DisposableUndo {
    const text = checkSpecifier(call.specifier, 'mock');
    if (!call.hasValue) throw mockWithoutValue(text);
    const options = checkMockOptions(call.options);
    const test = call.caller;
    const via = options.imports ? 'import' : 'require';

    const origin = { host, owner: test, test, via, isEverywhere: true } as const;
    const entry = createEntry(text, call.value, origin);
    if (!mayBeAbsent(entry)) assertResolves(host, entry.key, test, via);
    const isOver = (): boolean => !undos.has(undo);
    const forImports = options.imports ? prepareImports(entry, isOver) : undefined;

    const outcome = watchOutcome(entry, loadedModules(host), {
      allowUnused: Boolean(options.allowUnused),
      // An import of a `missing()` module fails inside the host.
      mayBeUsedUnseen: forImports !== undefined && forImports.module === undefined,
    });
    const end = putInForce({
      entry,
      rule: ruleOf(entry.key),
      redirectTargets: entry.redirectTargets,
      imports: forImports && { module: forImports.module },
      fill: forImports?.fill,
      notePassedOver: outcome.notePassedOver,
    });
    shared().active = [entry, ...activeMocks()];

    function undo(): void {
      if (!undos.delete(undo)) return;
      removeFromJournal(undo);
      shared().active = activeMocks().filter((each) => each !== entry);
      outcome.report();
      end();
    }
    undos.add(undo);
    if (!options.persistent) addToJournal(undo);
    return disposable(undo);
  }

  return { mock, endAllMocks: () => undoAll(undos) };
}
