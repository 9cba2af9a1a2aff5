import { is, isObject } from './intrinsics';
import type { Cell, Layer, Registry, Spy, Undo } from './types';

/**
 * Takes a write back, with the plain writes made on top of it. If a later `replace` is still in
 * force, its value stays and it inherits the restore, so undos may run in any order.
 */
function removeLayer({ journal }: Registry, { layers }: Cell, layer: Layer): void {
  const index = layers.indexOf(layer);
  if (index < 0) return;
  const heir = layers.findIndex(({ scoped }, at) => scoped && at > index);
  if (heir >= 0) layers[heir].restore = layer.restore;
  for (const { undo } of layers.splice(index, (heir < 0 ? layers.length : heir) - index)) {
    journal.delete(undo);
  }
  if (heir < 0) layer.restore();
}

function addLayer(registry: Registry, cell: Cell, scoped: boolean, restore: Undo): Layer {
  const layer: Layer = { scoped, restore, undo: () => removeLayer(registry, cell, layer) };
  cell.layers.push(layer);
  registry.journal.add(layer.undo);
  return layer;
}

/** Writes a cell so that `restoreAll` can take it back. */
export function writeCell(registry: Registry, cell: Cell, value: unknown, scoped: boolean): Undo {
  const restore = cell.write(value);
  const top = cell.layers.at(-1);
  return (!scoped && top && !top.scoped ? top : addLayer(registry, cell, scoped, restore)).undo;
}

const isSpyFunction = (value: unknown): boolean =>
  isObject(value) && Boolean(value.mock || value.isSinonProxy);

/**
 * Takes a write for a spy's restore, if it is one. What the spy found may have been a fake that is
 * undone by now, so its own write is taken back and the value is not written. `isDescribed`
 * says that the descriptor was just read, as it is before a stub is made and not before a restore.
 */
export function restoreSpy(
  cell: Cell,
  value: unknown,
  how: Spy['how'],
  isDescribed: boolean,
): boolean {
  const { spies = [] } = cell;
  const index = spies.findLastIndex(
    (spy) => spy.how === how && is(spy.found, value) && !(spy.mayBeRewrite && isDescribed),
  );
  if (index >= 0) spies.splice(index, 1)[0].layer.undo();
  return index >= 0;
}

export function writeSpy(
  registry: Registry,
  cell: Cell,
  value: unknown,
  found: unknown,
  how: Spy['how'],
): void {
  const last = cell.spies?.at(-1);
  const mayBeRewrite = last !== undefined && is(last.value, found) && !isSpyFunction(found);
  const layer = addLayer(registry, cell, false, cell.write(value));
  (cell.spies ??= []).push({ value, found, how, layer, mayBeRewrite });
}

export type DisposableUndo = Undo & Disposable;

export function disposable(undo: Undo): DisposableUndo {
  const result = undo as DisposableUndo;
  result[Symbol.dispose ?? Symbol.for('Symbol.dispose')] = undo;
  return result;
}

/** Calls each undo, newest first. One that throws does not stop the others. */
export function undoAll(undos: Iterable<Undo>): void {
  const failures: unknown[] = [];
  for (const undo of [...undos].reverse()) {
    try {
      undo();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** Makes every write, or none of them. */
export function atomically<T>(items: Iterable<T>, write: (item: T) => Undo): DisposableUndo {
  const undos: Undo[] = [];
  try {
    for (const item of items) undos.push(write(item));
  } catch (error) {
    undoAll(undos);
    throw error;
  }
  return disposable(() => undoAll(undos));
}
