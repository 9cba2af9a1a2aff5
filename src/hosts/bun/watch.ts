// `--watch` misses a file that a plugin has loaded. So Bun is made to load it once more, as an asset.
import { basename, dirname } from 'node:path';

const QUERY = '?expropriate-watch';

export const isForWatcher = (query: string): boolean => query === QUERY;

export function watch(file: string): void {
  // Under its usual spelling, a file that is mocked would give the mock, and run its factory again.
  const respelled = `${dirname(file)}/./${basename(file)}`;
  import(respelled + QUERY, { with: { type: 'file' } }).catch(() => {
    // The file is gone, and the tests are over or will say so.
  });
}
