import { badArgument } from '../errors';
import { cellsOf } from './cells';
import { createHandle, openCell, type View } from './handle';
import { entries, isObject } from './intrinsics';
import { atomically, undoAll, writeCell, type DisposableUndo } from './journal';
import { findBySpecifier, findByValue, hasTag } from './lookup';
import { memberCellsOf } from './members';
import { findRegistry, getRegistry } from './registry';
import type { Cells, Found, Host } from './types';
import { exportCell } from './exports';
import { pluginMistake, whyOff } from './runner';

export interface Api {
  expropriate(target: unknown): object;
  replace(target: unknown, values: unknown): DisposableUndo;
  restoreAll(): void;
}

export function viewOf(target: unknown, host: Host): View {
  if (!host.isOn()) throw whyOff();
  const registry = getRegistry();
  let found: Found | undefined;
  let members: Cells = new Map();
  if (
    typeof target === 'string' ||
    (isObject(target) && !registry.byExports.has(target) && hasTag(target, 'URL'))
  ) {
    found = findBySpecifier(String(target), registry, host);
  } else if (isObject(target)) {
    members = memberCellsOf(target, registry);
    found = findByValue(target, registry, host);
  } else {
    throw badArgument('The module', 'an object or a specifier', target);
  }

  if (found?.record) {
    const cells = cellsOf(found.record, registry);
    const { record } = found;
    return {
      owner: found.id,
      cells: members.size > 0 ? new Map([...cells, ...members]) : cells,
      exported: (name) => exportCell(record, name, registry, host),
    };
  }
  const [member] = members.values();
  if (member) return { owner: member.owner, cells: members };
  throw pluginMistake() ?? host.outOfReach(found?.id, isObject(target) ? target : undefined);
}

export function createApi(host: Host): Api {
  return {
    expropriate: (target) => createHandle(viewOf(target, host), getRegistry()),

    replace(target, values) {
      const view = viewOf(target, host);
      if (!isObject(values)) throw badArgument('The values', 'an object', values);
      return atomically(entries(values), ([name, value]) =>
        writeCell(getRegistry(), openCell(view, name), value, true),
      );
    },

    restoreAll: () => undoAll(findRegistry()?.journal ?? []),
  };
}
