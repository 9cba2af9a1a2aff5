import { watch, type FSWatcher } from 'node:fs';
import { complain } from '../output';
import { isInside, listFolder } from '../source-files';

const SETTLE_MS = 100;

/** Calls `update` after each change. A recursive watcher would also crawl node_modules on Linux. */
export function watchProject(root: string, skip: string, update: () => void): Promise<never> {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  function schedule(): void {
    clearTimeout(timer);
    timer = setTimeout(refresh, SETTLE_MS);
  }

  function refresh(): void {
    try {
      const earlier = watchers;
      const folders = listFolder(root).folders.filter((folder) => !isInside(skip, folder));
      watchers = folders.map((folder) => watch(folder, schedule).on('error', schedule));
      earlier.forEach((watcher) => watcher.close());
      update();
    } catch (error) {
      // A folder can vanish, or package.json be half written. The next change tries again.
      complain((error as Error).message);
    }
  }

  refresh();
  return new Promise(() => {});
}
