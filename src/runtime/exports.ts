// From the name of an export to the binding behind it: `default`, another name, or a barrel's.
import { readOnly } from '../errors';
import { cellsOf } from './cells';
import { hasOwn, is, isObject } from './intrinsics';
import type { Cell, Host, ModuleRecord, Registry } from './types';

/** The value that importers see, if there is such an export. */
function exported({ module }: ModuleRecord, name: string): { value: unknown } | undefined {
  const exports = module?.exports;
  return isObject(exports) && hasOwn(exports, name) ? { value: exports[name] } : undefined;
}

function mayExport(record: ModuleRecord, name: string, registry: Registry): true | undefined {
  if (record.module?.exports) return exported(record, name) && true;
  cellsOf(record, registry);
  return (
    record.exportCells!.some(({ facts }) => facts.name === name || facts.name === '*') || undefined
  );
}

function declaringCell(
  record: ModuleRecord,
  name: string,
  registry: Registry,
  host: Host,
  seen: Set<unknown>,
): Cell | undefined {
  if (seen.has(`${record.id} ${name}`)) return undefined;
  seen.add(`${record.id} ${name}`);
  const cells = cellsOf(record, registry);
  const follow = (from: string, imported: string): Cell | undefined => {
    const shared = (): ModuleRecord | undefined =>
      host
        .dependencyIds(from, record.id)
        .map((id) => registry.byId.get(id))
        .find(Boolean);
    // On a copy, a write must not reach a module that other tests share.
    const other = record.dependency ? record.dependency(from) : shared();
    return (
      other &&
      mayExport(other, imported, registry) &&
      declaringCell(other, imported, registry, host, seen)
    );
  };
  const local = (cell: Cell | undefined): Cell | undefined =>
    cell?.facts.kind === 'import' ? follow(cell.facts.from!, cell.facts.imported ?? '*') : cell;

  const own = record.exportCells!.find(({ facts }) => facts.name === name);
  if (own?.facts.hasSlot) return own;
  if (own) {
    return own.facts.from
      ? follow(own.facts.from, own.facts.imported!)
      : local(cells.get(own.facts.imported!));
  }
  const stars = record.exportCells!.filter(({ facts }) => facts.name === '*');
  const isOwn =
    cells.has(name) &&
    (stars.length === 0 || is(cells.get(name)!.read(), exported(record, name)?.value));
  return isOwn
    ? local(cells.get(name))
    : stars.map(({ facts }) => follow(facts.from!, name)).find(Boolean);
}

/** The cell of an export that is no binding of the module itself. One that leads nowhere can still be read. */
export function exportCell(
  record: ModuleRecord,
  name: string,
  registry: Registry,
  host: Host,
): Cell | undefined {
  const current = exported(record, name);
  const own = record.exportCells?.find(({ facts }) => facts.name === name);
  const isBarrel = record.exportCells?.some(({ facts }) => facts.name === '*');
  if (!own && !(current && isBarrel)) return undefined;
  const cell = declaringCell(record, name, registry, host, new Set());
  if (cell && (cell.facts.closedBy || !current || is(cell.read(), current.value))) return cell;
  const cause =
    name === 'default' && !own?.facts.from && !own?.facts.imported ? 'default' : 'passed-on';
  return {
    facts: { name, kind: 'export' },
    owner: record.id,
    layers: [],
    read: () => exported(record, name)?.value,
    write() {
      throw readOnly(name, record.id, cause);
    },
  };
}
