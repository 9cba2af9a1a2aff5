import { environment, type Runner } from '../runner';

/** The variable in which the plugin tells Vitest's workers how to mend a mistake in the config. */
export const MISTAKE_VARIABLE = 'EXPROPRIATE_VITEST_MISTAKE';

type ModuleEntries = Map<string, { promise?: unknown }>;

/** What we read of a worker's state. It is no public interface, so any part may be missing. */
interface Worker {
  config?: { root?: string; experimental?: { viteModuleRunner?: boolean } };
  /** From Vitest 4. */
  evaluatedModules?: { idToModuleMap?: ModuleEntries };
  /** In Vitest 3. */
  moduleCache?: ModuleEntries;
}

export const vitestWorker = (): Worker | undefined =>
  (globalThis as { __vitest_worker__?: Worker }).__vitest_worker__;

/** With `viteModuleRunner: false` Node's loader runs the tests, and Node is the host. */
function isRunning(): boolean {
  const worker = vitestWorker();
  return worker !== undefined && worker.config?.experimental?.viteModuleRunner !== false;
}

export const vitestRunner: Runner = {
  name: 'vitest',
  isRunning,
  addPlugin:
    "In vitest.config.js, import expropriate from 'expropriate/vite' and add plugins: [expropriate()].",
  fixOfKnownMistake: () => environment()[MISTAKE_VARIABLE],
};
