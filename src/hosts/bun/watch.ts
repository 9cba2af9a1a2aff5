// `--watch` misses a file that a plugin has loaded. So Bun is made to load it once more, as an asset.
const QUERY = '?expropriate-watch';

export const isForWatcher = (query: string): boolean => query === QUERY;

export function watch(file: string): void {
  import(file + QUERY, { with: { type: 'file' } }).catch(() => {
    // The file is gone, and the tests are over or will say so.
  });
}
