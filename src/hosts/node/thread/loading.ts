// How modules load on this thread: with the preload or without, whether a copy is on its way, and, for
// errors, why a CommonJS file is out of reach.
import { thread } from './layout';

/** Makes the registry of this thread, so that transformed modules can run on it. */
export function prepareThread(): void {
  thread();
}

/** expropriate/register has run, so shared modules are transformed and not copies alone. */
export const isPreloaded = (): boolean => thread().isPreloaded;

export function markPreloaded(): void {
  thread().isPreloaded = true;
}

/** While a copy loads, a test may have stubbed `fs` already, and Node's loader must get the real one. */
export const isLoadingCopy = (): boolean => thread().loadingCopies > 0;

export function beginLoadingCopy(): void {
  thread().loadingCopies++;
}

export function endLoadingCopy(): void {
  thread().loadingCopies--;
}

/** With no reason, the file is within reach again. */
export function noteReasonOfFile(file: string, reason: string | undefined): void {
  if (reason === undefined) thread().skipped.delete(file);
  else thread().skipped.set(file, reason);
}

export const reasonOfFile = (file: string): string | undefined => thread().skipped.get(file);

/** These held a `mock()` that is undone. Node's `require` never runs an ES module again. */
export function noteUndoneHolders(files: Set<string>): void {
  for (const file of files) thread().undoneHolders.add(file);
}

export const heldUndoneMock = (file: string): boolean => thread().undoneHolders.has(file);
