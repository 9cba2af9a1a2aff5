// A spy library restores by writing back the value that it found, which may be a fake that is undone:
//   const undo = replace(m, { now: fake }); const spy = spyOn(handle, 'now'); undo(); spy.restore();
// That would bring `fake` back. So a restore is recognised, and the spy's own write is taken back instead.
import type { Cell, Spy } from '../cells/types';
import { is, isObject } from '../intrinsics';
import { writeChecked } from './effect';
import { addLayer } from './layers';

/** A write that came through a handle. */
export interface Write extends Pick<Spy, 'value' | 'how'> {
  /** The descriptor was read just before, as a library does before a stub and not before a restore. */
  isDescribed: boolean;
}

const isSpyFunction = (value: unknown): boolean =>
  isObject(value) && Boolean(value.mock || value.isSinonProxy);

function isRestoreOf(spy: Spy, { value, how, isDescribed }: Write): boolean {
  if (spy.how !== how || !is(spy.found, value)) return false;
  const isAnotherRewrite = spy.mayBeRewrite && isDescribed;
  return !isAnotherRewrite;
}

/** If the write is the restore of a spy, this ends that spy and gives true. */
export function tryToRestoreSpy({ spies = [] }: Cell, write: Write): boolean {
  const index = spies.findLastIndex((spy) => isRestoreOf(spy, write));
  if (index < 0) return false;

  const spy = spies[index];
  if (spy.mayBeRestoredTwice && !spy.isRestored) spy.isRestored = true;
  else spies.splice(index, 1);

  spy.layer?.undo();
  return true;
}

/** `found` is the value that the library saw, and will write back. */
export function writeSpy(cell: Cell, { value, how }: Write, found: unknown): void {
  const spies = (cell.spies ??= []);

  const last = spies.findLast(({ isRestored }) => !isRestored);
  const isOverLastSpy = last !== undefined && is(last.value, found);
  const mayBeRewrite = isOverLastSpy && !isSpyFunction(found);

  // A second restore matters only if it would bring a fake back.
  const isOverFake = cell.layers.length > 0;
  const mayBeRestoredTwice = isOverFake && isObject(value) && Boolean(value.isSinonProxy);

  // It is listed first, since Jest restores even a spy that was refused.
  const spy: Spy = { value, found, how, mayBeRewrite, mayBeRestoredTwice };
  spies.push(spy);
  spy.layer = addLayer(cell, { scoped: false, restore: writeChecked(cell, value) });
}
