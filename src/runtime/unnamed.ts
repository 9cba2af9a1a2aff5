// In some hosts a module cannot import itself without changing how the program runs. Such a module
// is known by its exports: their names, and the values of those that it declares.
import { ambiguous } from '../errors';
import { cellsOf } from './cells';
import { is, keys } from './intrinsics';
import type { ModuleRecord, Registry } from './types';

function couldBe(
  record: ModuleRecord,
  namespace: Record<string, unknown>,
  registry: Registry,
): boolean {
  const cells = cellsOf(record, registry);
  const published = [...cells.values()].flatMap(({ facts }) => facts.publishAs ?? []);
  const exported = record.exportCells!.filter(({ facts }) => facts.name !== '*');
  const names = [...published, ...exported.map(({ facts }) => facts.name)];
  const hasStars = exported.length < record.exportCells!.length;
  if (
    !names.every((name) => name in namespace) ||
    (!hasStars && keys(namespace).length !== names.length)
  ) {
    return false;
  }
  return exported.every((cell) => {
    const { name, from, imported, hasSlot } = cell.facts;
    const local = hasSlot ? cell : from === undefined ? cells.get(imported!) : undefined;
    return (
      !local ||
      local.facts.closedBy ||
      local.facts.kind === 'import' ||
      is(local.read(), namespace[name])
    );
  });
}

export function findUnnamed(
  namespace: Record<string, unknown>,
  registry: Registry,
): ModuleRecord | undefined {
  const fitting = registry.unnamed.filter(
    (each) => !each.module!.exports && couldBe(each, namespace, registry),
  );
  // A barrel's `export *` fits any namespace that has its other names.
  const exact = fitting.filter(({ exportCells }) =>
    exportCells!.every(({ facts }) => facts.name !== '*'),
  );
  const [record, rival] = exact.length > 0 ? exact : fitting;
  if (rival) throw ambiguous([record.id, rival.id]);
  if (record) registry.noteExports((record.module!.exports = namespace), record);
  return record;
}
