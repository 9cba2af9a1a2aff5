import { environment, switchOnIn, type Runner } from '../runner';

/** The variable in which the plugin tells Vitest's workers of a mistake in the config. */
export const MISTAKE_VARIABLE = 'EXPROPRIATE_VITEST_MISTAKE';

export type Mistake = 'late' | 'projects';

const FIXES: Record<Mistake, string> = {
  late: `test.env sets the variable too late for the plugin. Instead, ${switchOnIn('vitest')}`,
  projects:
    "Vitest does not hand the root's plugins to its projects. Add plugins: [expropriate()] to this project's config, or extends: true to an inline one.",
};

export const vitestRunner: Runner = {
  name: 'vitest',
  isRunning: () => '__vitest_worker__' in globalThis,
  mockFunction: 'vi.mock',
  // @vitest/spy is left out, so that a spy on a mistyped name is an error.
  assertionPackages: String.raw`vitest|@vitest(?![\\/]spy)`,
  addPlugin:
    "In vitest.config.js, import expropriate from 'expropriate/vite' and add plugins: [expropriate()].",
  fixOfKnownMistake: () => FIXES[environment()[MISTAKE_VARIABLE] as Mistake],
};
