// In some hosts a module cannot learn the namespace that its importers get. The names of its exports
// then suggest a module, and a trial write decides.
import { cellsOf, exportCellsOf } from '../cells/bindings';
import { bindingOfExport, dependencyOf, starsOf } from '../cells/exports';
import { canBeTried, isSeenAt } from '../cells/trial';
import type { Host } from '../host';
import { keys } from '../intrinsics';
import { modulesAwaitingNamespace } from '../registry/modules';
import type { ModuleRecord } from '../registry/records';

type Namespace = Record<string, unknown>;

/** Stands for whatever `export *` brings from a module that we do not know. */
const OTHERS = '*';

function exportedNames(record: ModuleRecord, host: Host, path: ModuleRecord[] = []): string[] {
  const known = record.module?.exports;
  if (known) return keys(known);
  if (path.includes(record)) return [];

  const published = [...cellsOf(record).values()].flatMap(({ facts }) => facts.publishAs ?? []);
  const passedOn = starsOf(record).flatMap(({ facts }) => {
    const other = dependencyOf(record, facts.from as string, host);
    const names = other ? exportedNames(other, host, [...path, record]) : [OTHERS];
    return names.filter((name) => name !== 'default');
  });
  const own = exportCellsOf(record).map(({ facts }) => facts.name);
  return [...published, ...own.filter((name) => name !== OTHERS), ...passedOn];
}

/**
 * Whether a write to one of the module's exports is seen through `namespace`. It gives nothing if
 * there is none to write.
 */
export function trialWrite(
  record: ModuleRecord,
  namespace: Namespace,
  host: Host,
): boolean | undefined {
  let verdict: boolean | undefined;
  for (const name of keys(namespace)) {
    const cell = bindingOfExport(record, name, host);
    if (!cell || !canBeTried(cell)) continue;

    // Its own export settles the matter. A write to `a` of `export { a } from './a.js'` does not,
    // since another instance of this barrel shows it too.
    if (cell.owner === record.id) return isSeenAt(cell, namespace, name);
    verdict ||= isSeenAt(cell, namespace, name);
  }
  return verdict;
}

/** The modules whose namespace this may be. There are several if one only passes another on. */
export function findByTrial(namespace: Namespace, host: Host): ModuleRecord[] {
  const count = keys(namespace).length;
  const exact: ModuleRecord[] = [];
  const openEnded: ModuleRecord[] = [];

  for (const record of modulesAwaitingNamespace()) {
    const names = new Set(exportedNames(record, host));
    const hasOthers = names.delete(OTHERS);
    const fits =
      (hasOthers || names.size === count) && [...names].every((name) => name in namespace);
    if (!fits || !trialWrite(record, namespace, host)) continue;

    if (hasOthers) openEnded.push(record);
    else exact.push(record);
  }
  return exact.length > 0 ? exact : openEnded;
}
