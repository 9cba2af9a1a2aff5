// `mock()`: a mock for every later `require` and `load`, and on request for every later import.
import { warn } from '../../config/log';
import { NodeModule } from '../../node/node-module';
import { nodeRegistry } from '../../node/state';
import { disposable, type DisposableUndo } from '../../runtime/journal';
import { unusedMock } from '../../warnings';
import { assertResolves, createEntry, mayBeAbsent, type MockEntry } from '../plan/entries';
import type { MockOptions } from '../types';
import { startForImports } from './imports';
import { active, watchRequires } from './requires';
import { keys } from '../../runtime/intrinsics';
import { isHooksThread } from '../../node/capabilities';

export const activeMocks = (): MockEntry[] => active.map(({ entry }) => entry);

/** The mocks that will warn unless something uses them. */
const awaitingUse = new Set<MockEntry>();

function reportIfUnused(entry: MockEntry): void {
  if (awaitingUse.delete(entry) && !entry.used) warn(unusedMock(entry.key.text));
  if (awaitingUse.size === 0) process.off('exit', reportAtExit);
}

const reportAtExit = (): void => awaitingUse.forEach(reportIfUnused);

export function mockEverywhere(
  specifier: string,
  value: unknown,
  { imports, allowUnused }: MockOptions,
  test: string,
): DisposableUndo {
  // A --require file also runs on the hooks thread, which loads none of the program.
  if (isHooksThread()) return disposable(() => {});
  const { journal } = nodeRegistry();
  const via = imports ? 'import' : 'require';
  const entry = { ...createEntry(specifier, value, test, test, via), isEverywhere: true };
  if (!mayBeAbsent(entry)) assertResolves(entry.key, test, via);
  const unfinished = keys(NodeModule._cache).filter((file) => !NodeModule._cache[file]?.loaded);
  const mocked = { entry, holders: new Set<string>(), startedEarlier: new Set(unfinished) };
  const { end, reportsUse } = startForImports(entry, Boolean(imports));
  active.unshift(mocked);
  watchRequires();
  if (!allowUnused && reportsUse) {
    if (awaitingUse.size === 0) process.on('exit', reportAtExit);
    awaitingUse.add(entry);
  }

  const undo = (): void => {
    if (!journal.delete(undo)) return;
    active.splice(active.indexOf(mocked), 1);
    for (const file of mocked.holders) delete NodeModule._cache[file];
    end([...mocked.holders]);
    watchRequires();
    reportIfUnused(entry);
  };
  journal.add(undo);
  return disposable(undo);
}
