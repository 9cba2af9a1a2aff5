// The project's modules that the runner has run, with what each of them holds.
import { toPath } from '../../config/paths';
import type { SharedModule } from '../../mocks/host';
import { cellsOf, exportCellsOf } from '../../runtime/cells/bindings';
import { sharedModules as sharedRecords } from '../../runtime/registry/modules';
import type { ModuleRecord } from '../../runtime/registry/records';
import { hasExports } from '../../mocks/everywhere/has-exports';
import type { RunnerModules } from '../vm/runner';

function describe(runner: RunnerModules, record: ModuleRecord): SharedModule {
  const file = toPath(record.id);
  const via = record.isModule ? 'import' : 'require';
  // A call inside a function may well run again, and then it gets the mock.
  const specifiers = [...cellsOf(record).values(), ...exportCellsOf(record)]
    .filter(({ facts }) => facts.kind !== 'require')
    .flatMap(({ facts }) => facts.from ?? []);

  return {
    file,
    holds: [...new Set(specifiers)].map((from) => [
      from,
      runner.resolve(from, file, via).target?.id,
    ]),
    isCurrent: () => runner.isCurrent(record),
  };
}

/** One that exports nothing, as a test file does, is left out. */
export function sharedModulesOf(runner: RunnerModules): SharedModule[] {
  return sharedRecords()
    .filter((record) => runner.isCurrent(record) && hasExports(record.module?.exports))
    .map((record) => describe(runner, record));
}
