// Why the CommonJS files that the hook saw, and the copies, are out of reach. It is kept for errors.
import { thread } from './layout';

/** With no reason, the file is within reach again. */
export function noteReasonOfFile(file: string, reason: string | undefined): void {
  if (reason === undefined) thread().skipped.delete(file);
  else thread().skipped.set(file, reason);
}

export const reasonOfFile = (file: string): string | undefined => thread().skipped.get(file);

export function noteReasonOfCopy(exports: object, reason: string): void {
  thread().skippedCopies.set(exports, reason);
}

export const reasonOfCopy = (exports: object): string | undefined =>
  thread().skippedCopies.get(exports);
