// While a copy loads, a test may have stubbed `fs` already, and Node's loader must get the real one.
import { thread } from './layout';

export const isLoadingCopy = (): boolean => thread().loadingCopies > 0;

export function beginLoadingCopy(): void {
  thread().loadingCopies++;
}

export function endLoadingCopy(): void {
  thread().loadingCopies--;
}
