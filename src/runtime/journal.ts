import type { Cell, Layer, Registry, Undo } from './types';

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

/** Writes a cell so that `restoreAll` can take it back. */
export function writeCell(registry: Registry, cell: Cell, value: unknown, scoped: boolean): Undo {
  const restore = cell.write(value);
  const top = cell.layers.at(-1);
  if (!scoped && top && !top.scoped) return top.undo;
  const layer: Layer = { scoped, restore, undo: () => removeLayer(registry, cell, layer) };
  cell.layers.push(layer);
  registry.journal.add(layer.undo);
  return layer.undo;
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
