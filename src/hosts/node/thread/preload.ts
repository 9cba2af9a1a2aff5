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
