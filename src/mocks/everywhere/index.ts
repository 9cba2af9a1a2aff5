// `mock()`: a mock for every later `require` and `load`, and on request for every later import.
import { addToJournal, removeFromJournal } from '../../runtime/registry/journal';
import { disposable, type DisposableUndo } from '../../runtime/undo/groups';
import type { CopyHost } from '../host';
import { assertResolves, createEntry, mayBeAbsent, type MockEntry } from '../plan/entries';
import { checkMockOptions, checkSpecifier, type MockCall } from '../plan/options';
import { importedMockOf } from './imports';
import { answersRequire, exportsForRequire, forgetRedirects } from './requires';
import { awaitUse, warnIfUnused } from './unused';

/** Newest first. */
let active: MockEntry[] = [];

export const activeMocks = (): MockEntry[] => active;

export function mockEverywhere(host: CopyHost, call: MockCall): DisposableUndo {
  const text = checkSpecifier(call.specifier, 'mock');
  const options = checkMockOptions(call.options);
  const test = call.caller;
  const via = options.imports ? 'import' : 'require';

  const mock = createEntry(text, call.value, { host, owner: test, test, via, isEverywhere: true });
  if (!mayBeAbsent(mock)) assertResolves(host, mock.key, test, via);

  const imports = options.imports ? importedMockOf(mock) : undefined;
  const stopIntercepting = host.intercept({
    answers: (request) => answersRequire(mock, request),
    exportsFor: (request) => exportsForRequire(mock, request),
    imports,
  });
  active = [mock, ...active];

  // An import of a `missing()` module fails inside the host, and we never hear of it.
  const canBeUsedUnseen = imports !== undefined && imports.module === undefined;
  if (!options.allowUnused && !canBeUsedUnseen) awaitUse(mock);

  function undo(): void {
    if (!removeFromJournal(undo)) return;
    active = active.filter((each) => each !== mock);
    stopIntercepting();
    if (active.length === 0) forgetRedirects();
    warnIfUnused(mock);
  }
  addToJournal(undo);
  return disposable(undo);
}
