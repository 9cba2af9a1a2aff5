// Several changes that are made, and taken back, as one.
import type { Undo } from '../cells/types';

export type DisposableUndo = Undo & Disposable;

/** Lets `using` call the undo. Where there is no `Symbol.dispose`, compilers look for this stand-in. */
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
