// Whether any module has run with characters moved, so that coverage figures must be mended. The
// hooks thread may be the one that knows, so the flag lies in shared memory.
import { thread } from './layout';

export const movedFlag = (): Int32Array => thread().hasMoved;

/** On the hooks thread: takes the main thread's flag for its own. */
export function shareMovedFlag(flag: Int32Array): void {
  thread().hasMoved = flag;
}

export function noteMoved(): void {
  movedFlag()[0] = 1;
}

export const hasAnyMoved = (): boolean => movedFlag()[0] === 1;
