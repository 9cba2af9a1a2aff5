// The files that held a `mock()` which is undone. Node's `require` never runs an ES module again.
import { thread } from './layout';

export function noteUndoneHolders(files: string[]): void {
  const holders = (thread().undoneHolders ??= new Set());
  for (const file of files) holders.add(file);
}

export const heldUndoneMock = (file: string): boolean => thread().undoneHolders?.has(file) ?? false;
