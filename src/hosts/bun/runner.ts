import type { Runner } from '../common/runner';
import { BUN_VERSION } from '../common/variables';

export const bunRunner: Runner = {
  name: 'bun',
  isRunning: () => BUN_VERSION !== undefined,
  leavesApiToNode: true,
  // The preload gives its own warning in a Bun that is too old.
  needsPlugin: () => false,
  switchOn: () => 'run: expropriate run bun test',
  addPlugin: () =>
    'Run: expropriate run bun test. Or put preload = ["expropriate/register"] under [test] in bunfig.toml. It takes Bun 1.5 or later.',
  mocks: () => undefined,
  fixForMocks: () =>
    'Bun has no way to run a module again with other imports. Use replace() or replaceImports().',
};
