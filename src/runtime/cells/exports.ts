// From the name of an export to the binding behind it: `default`, another name, or a barrel's.
import { readOnly } from '../../errors';
import type { Host } from '../host';
import { hasOwn, is, isObject } from '../intrinsics';
import { currentInstance } from '../lookup/by-specifier';
import { copyLinksOf } from '../registry/copies';
import { moduleById } from '../registry/modules';
import type { ModuleRecord } from '../registry/records';
import { cellsOf, exportCellsOf } from './bindings';
import { canBeTried, isSeenAt } from './trial';
import type { Cell } from './types';

/** A walk from module to module, along their re-exports. */
interface Search {
  host: Host;
  /** Barrels may export each other, so each name of each module is visited once. */
  visited: Set<string>;
}

/** The value that importers see, if there is such an export. */
function exportedValue({ module }: ModuleRecord, name: string): { value: unknown } | undefined {
  const exports = module?.exports;
  if (!isObject(exports) || !hasOwn(exports, name)) return undefined;
  return { value: exports[name] };
}

const exportNamed = (record: ModuleRecord, name: string): Cell | undefined =>
  exportCellsOf(record).find(({ facts }) => facts.name === name);

/** One cell for each `export * from`. */
export const starsOf = (record: ModuleRecord): Cell[] =>
  exportCellsOf(record).filter(({ facts }) => facts.name === '*');

function mayExport(record: ModuleRecord, name: string): boolean {
  if (record.module?.exports) return exportedValue(record, name) !== undefined;
  // Its namespace is not known, so only its text can tell.
  return exportNamed(record, name) !== undefined || starsOf(record).length > 0;
}

/** The instance that this module is likeliest to have imported. Only a trial write can be sure. */
export function dependencyOf(
  record: ModuleRecord,
  from: string,
  host: Host,
): ModuleRecord | undefined {
  // A write to a copy must not reach a module that other tests share.
  const links = copyLinksOf(record);
  if (links) return links.dependency(from);

  const ids = host.dependencyIds(from, record.id);
  return ids.map((id) => currentInstance(id, host) ?? moduleById(id)).find(Boolean);
}

/** Goes on in the module that `cell` is imported or passed on from, where it has this name. */
function follow(record: ModuleRecord, cell: Cell, name: string, search: Search): Cell | undefined {
  const other = dependencyOf(record, cell.facts.from as string, search.host);
  if (!other || !mayExport(other, name)) return undefined;
  return declaringCell(other, name, search);
}

/** A module's own binding or, if that is an import, the binding that it is imported from. */
function behindBinding(record: ModuleRecord, name: string, search: Search): Cell | undefined {
  const cell = cellsOf(record).get(name);
  if (cell?.facts.kind !== 'import') return cell;
  return follow(record, cell, cell.facts.imported ?? '*', search);
}

/** In a barrel, a private binding may have the same name as an export that `export *` brings. */
function isExportedBinding(record: ModuleRecord, name: string): boolean {
  const cell = cellsOf(record).get(name);
  if (!cell) return false;
  return starsOf(record).length === 0 || is(cell.read(), exportedValue(record, name)?.value);
}

function declaringCell(record: ModuleRecord, name: string, search: Search): Cell | undefined {
  const place = `${record.id} ${name}`;
  if (search.visited.has(place)) return undefined;
  search.visited.add(place);

  const listed = exportNamed(record, name);
  if (listed?.facts.hasSlot) return listed;
  if (listed) {
    const original = listed.facts.imported as string;
    if (listed.facts.from) return follow(record, listed, original, search);
    return behindBinding(record, original, search);
  }

  if (isExportedBinding(record, name)) return behindBinding(record, name, search);
  return starsOf(record)
    .map((star) => follow(record, star, name, search))
    .find((cell) => cell !== undefined);
}

/** The binding that a module's text gives as this export, in it or in another module. */
export const bindingOfExport = (record: ModuleRecord, name: string, host: Host): Cell | undefined =>
  declaringCell(record, name, { host, visited: new Set() });

/** For an export that leads to no binding of ours. It can still be read. */
function readOnlyCell(record: ModuleRecord, name: string, listed: Cell | undefined): Cell {
  const isExpression = name === 'default' && !listed?.facts.from && !listed?.facts.imported;
  return {
    facts: { name, kind: 'export' },
    owner: record.id,
    layers: [],
    read: () => exportedValue(record, name)?.value,
    write() {
      throw readOnly(name, record.id, isExpression ? 'default' : 'passed-on');
    },
  };
}

/** The cell of an export that is no binding of the module itself. */
export function exportCell(record: ModuleRecord, name: string, host: Host): Cell | undefined {
  const current = exportedValue(record, name);
  const listed = exportNamed(record, name);
  const comesThroughStar = current !== undefined && starsOf(record).length > 0;
  if (!listed && !comesThroughStar) return undefined;

  const cell = bindingOfExport(record, name, host);
  if (!cell) return readOnlyCell(record, name, listed);
  if (cell.facts.closedBy || !current) return cell;

  // A mock, a one-time copy or another instance may stand between the importers and that binding.
  const exports = record.module?.exports as Record<string, unknown>;
  const needsTrial = cell.owner !== record.id && canBeTried(cell);
  const isSeen = needsTrial ? isSeenAt(cell, exports, name) : is(cell.read(), current.value);
  return isSeen ? cell : readOnlyCell(record, name, listed);
}
