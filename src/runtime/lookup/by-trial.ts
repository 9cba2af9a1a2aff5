// In some hosts a module cannot import itself without changing how the program runs. Such a module
// is known by its exports: their names, and the values of those that it declares.
import { ambiguous } from '../../errors';
import { cellsOf, exportCellsOf } from '../cells/bindings';
import { starsOf } from '../cells/exports';
import type { Cell } from '../cells/types';
import { is, keys } from '../intrinsics';
import { giveNamespace, modulesLackingNamespace } from '../registry/modules';
import type { ModuleRecord } from '../registry/records';

type Namespace = Record<string, unknown>;

const isBarrel = (record: ModuleRecord): boolean => starsOf(record).length > 0;

const namedExportsOf = (record: ModuleRecord): Cell[] =>
  exportCellsOf(record).filter(({ facts }) => facts.name !== '*');

function hasSameNames(record: ModuleRecord, namespace: Namespace): boolean {
  const published = [...cellsOf(record).values()].flatMap(({ facts }) => facts.publishAs ?? []);
  const exported = namedExportsOf(record).map(({ facts }) => facts.name);
  const names = [...published, ...exported];
  if (!names.every((name) => name in namespace)) return false;

  // `export *` can bring any number of other names.
  return isBarrel(record) || keys(namespace).length === names.length;
}

/** The cell that holds the value of an export, if the module declares it and it can be read. */
function declaredCell(record: ModuleRecord, exported: Cell): Cell | undefined {
  const { from, imported, hasSlot } = exported.facts;
  if (hasSlot) return exported;
  if (from !== undefined) return undefined;

  const cell = cellsOf(record).get(imported as string);
  return cell?.facts.closedBy || cell?.facts.kind === 'import' ? undefined : cell;
}

function hasSameValues(record: ModuleRecord, namespace: Namespace): boolean {
  return namedExportsOf(record).every((exported) => {
    const cell = declaredCell(record, exported);
    return !cell || is(cell.read(), namespace[exported.facts.name]);
  });
}

export function findByExportedNames(namespace: Namespace): ModuleRecord | undefined {
  const fitting = modulesLackingNamespace().filter(
    (record) => hasSameNames(record, namespace) && hasSameValues(record, namespace),
  );

  // A barrel fits any namespace that has its other names, so it counts only if nothing else fits.
  const exact = fitting.filter((record) => !isBarrel(record));
  const [record, rival] = exact.length > 0 ? exact : fitting;
  if (rival) throw ambiguous([record.id, rival.id]);

  if (record) giveNamespace(record, namespace);
  return record;
}
