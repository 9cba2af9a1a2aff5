// `namespace.count` and a module's `count` may both be 0, and yet be two bindings. So a marker is
// written to the one, looked for in the other, and taken back.
import { is } from '../intrinsics';
import type { Cell } from './types';

/** Its value, or nothing if it is not initialised yet. */
export function peekCell(cell: Cell): unknown {
  try {
    return cell.read();
  } catch {
    return undefined;
  }
}

export const canBeTried = ({ facts }: Cell): boolean => !facts.readOnly && !facts.closedBy;

/** Whether `holder[name]` is this very binding. None of the program's code runs meanwhile. */
export function isSeenAt(cell: Cell, holder: Record<string, unknown>, name: string): boolean {
  if (!is(cell.read(), holder[name])) return false;

  const marker = {};
  const undo = cell.write(marker);
  try {
    return holder[name] === marker;
  } finally {
    undo();
  }
}
