// From the argument of `expropriate()` to the cells that it gives access to.
import { badArgument, closedBinding, noBinding, outOfReach } from '../errors';
import { UNREAD_SOURCE } from '../protocol';
import { cellsOf } from './cells/bindings';
import { exportCell } from './cells/exports';
import { memberCellsOf } from './cells/members';
import type { Cell, Cells } from './cells/types';
import type { Found, Host } from './host';
import { hasTag, isObject } from './intrinsics';
import { findBySpecifier } from './lookup/by-specifier';
import { findByValue } from './lookup/by-value';
import { nearest } from './nearest';
import { reasonOfCopy } from './registry/copies';
import { modulesExporting } from './registry/modules';
import type { ModuleRecord } from './registry/records';

export interface View {
  /** The module or class, as messages name it. */
  owner: string;
  cells: Cells;
  /** An export that is no binding of the module itself. It is reached, and not listed. */
  exported?(name: string): Cell | undefined;
}

function viewOfModule(found: Found, record: ModuleRecord, host: Host): View {
  return {
    owner: found.id,
    cells: cellsOf(record),
    exported: (name) => exportCell(record, name, host),
  };
}

function viewOfSpecifier(specifier: string, host: Host): View {
  const found = findBySpecifier(specifier, host);
  if (!found.record) throw host.outOfReach(found.id);
  return viewOfModule(found, found.record, host);
}

/** A value may be both a module's exports and a class or instance with `#private` members. */
function viewOfValue(value: Record<string, unknown>, host: Host): View {
  const members = memberCellsOf(value);
  const found = findByValue(value, host);

  if (found?.record) {
    const view = viewOfModule(found, found.record, host);
    if (members.size === 0) return view;
    return { ...view, cells: new Map([...view.cells, ...members]) };
  }

  const [member] = members.values();
  if (member) return { owner: member.owner, cells: members };

  const reason = reasonOfCopy(value);
  throw reason ? outOfReach('this copy', reason) : host.outOfReach(found?.id, value);
}

export function viewOf(target: unknown, host: Host): View {
  if (!host.isOn()) throw host.switchedOff();
  if (typeof target === 'string') return viewOfSpecifier(target, host);
  if (!isObject(target)) throw badArgument('The module', 'an object or a specifier', target);

  // A URL names a module, unless it is itself what some module exports.
  const isLocation = modulesExporting(target).length === 0 && hasTag(target, 'URL');
  return isLocation ? viewOfSpecifier(String(target), host) : viewOfValue(target, host);
}

/** The cell of a name, open or not. */
export function cellNamed(view: View, name: string): Cell | undefined {
  return view.cells.get(name) ?? view.exported?.(name);
}

/** The cell of a `require` inside a function is there for `replaceImports` alone. */
export function isOpen({ facts }: Cell): boolean {
  return !facts.closedBy && facts.kind !== 'require';
}

/** A global can be reached, but it is not one of the module's names. */
export const isListed = (cell: Cell): boolean => isOpen(cell) && cell.facts.kind !== 'global';

export const listedCells = (view: View): Cell[] => [...view.cells.values()].filter(isListed);

export const listedNames = (view: View): string[] =>
  listedCells(view).map(({ facts }) => facts.name);

/** The error for a name that has no open cell. */
export function whyNotOpen(view: View, name: string, cell: Cell | undefined): Error {
  if (cell?.facts.closedBy) return closedBinding(name, cell.owner, cell.facts.closedBy);
  const whyUnread = view.cells.get(UNREAD_SOURCE)?.facts.refusal;
  return noBinding(name, view.owner, nearest(name, listedNames(view)), whyUnread);
}

/** The cell for a write by name. */
export function openCell(view: View, name: string): Cell {
  const cell = cellNamed(view, name);
  if (!cell || !isOpen(cell)) throw whyNotOpen(view, name, cell);
  return cell;
}
