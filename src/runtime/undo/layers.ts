// The writes to a cell lie on each other as layers, which may be taken away in any order.
import type { Cell, Layer, Undo } from '../cells/types';
import { addToJournal, removeFromJournal } from '../registry/open';
import { writeChecked, type ChosenBy } from './effect';

/** Takes a write back, together with the plain writes that were made on top of it. */
function removeLayer({ layers }: Cell, layer: Layer): void {
  const start = layers.indexOf(layer);
  if (start < 0) return;

  const heir = layers.slice(start + 1).find(({ scoped }) => scoped);
  const end = heir ? layers.indexOf(heir) : layers.length;
  const removed = layers.splice(start, end - start);
  for (const { undo } of removed) removeFromJournal(undo);

  // A later `replace` keeps its value. When it is undone, it must restore what this layer found.
  if (heir) heir.restore = layer.restore;
  else layer.restore();
}

export function addLayer(cell: Cell, { scoped, restore }: Omit<Layer, 'undo'>): Layer {
  const layer: Layer = { scoped, restore, undo: () => removeLayer(cell, layer) };
  cell.layers.push(layer);
  addToJournal(layer.undo);
  return layer;
}

/** A plain write, as by `handle.name = value`. Only `restoreAll` takes it back. */
export function assignCell(cell: Cell, value: unknown): void {
  const restore = writeChecked(cell, value);

  // Plain writes in a row share one layer, since a single restore takes them all back.
  const top = cell.layers.at(-1);
  const joinsTopLayer = top !== undefined && !top.scoped;
  if (!joinsTopLayer) addLayer(cell, { scoped: false, restore });
}

/** A write with an undo of its own, as by `replace`. */
export function replaceCell(cell: Cell, value: unknown, chosenBy?: ChosenBy): Undo {
  const restore = writeChecked(cell, value, chosenBy);
  return addLayer(cell, { scoped: true, restore }).undo;
}
