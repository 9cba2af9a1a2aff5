// The files that held a `mock()` which is undone. Node's `require` never runs an ES module again.
import { thread } from './layout';

export function noteUndoneHolders(files: Set<string>): void {
  for (const file of files) thread().undoneHolders.add(file);
}

export const heldUndoneMock = (file: string): boolean => thread().undoneHolders.has(file);
