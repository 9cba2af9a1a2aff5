import type { MocksApi } from '../../copies';
import type { Call, MockCall } from '../../mocks/plan/options';
import type { Hoisting } from '../../transform/types';

/** The build for browsers cannot tell which file called it, so these find that for themselves. */
export interface RunnerMocks extends MocksApi {
  load(call: Omit<Call, 'caller'>): Promise<unknown>;
  loadSync(call: Omit<Call, 'caller'>): unknown;
  mock(call: Omit<MockCall, 'caller'>): ReturnType<MocksApi['mock']>;
}

/**
 * A test runner that loads modules past Node's hooks, and so needs a plugin. This part of it runs
 * among the tests, in a browser too, and so may use nothing of Node's.
 */
export interface Runner {
  /** Its command. */
  name: string;
  /** Whether this code runs inside one of its tests. */
  isRunning(): boolean;
  /**
   * Our index.js is an ordinary `Module` there, though Node does not load the tests. Vitest runs
   * cart.test.js itself and leaves `import 'expropriate'` to Node, where Jest runs both.
   */
  leavesApiToNode?: true;
  /** Whether expropriate is at work there. By default, whether its plugin has transformed a module. */
  isSetUp?(): boolean;
  /** Whether its command, with these arguments, has to use the plugin. By default it does. */
  needsPlugin?(args: string[]): boolean;
  /** How to set the switch for it. */
  switchOn(): string;
  /** How to add the plugin to its config. `args` are those of its command, if they are known. */
  addPlugin(args?: string[]): string;
  /** The fix for a config that has the plugin to no effect, if the plugin has noticed that. */
  fixOfKnownMistake?(): string | undefined;
  /** `load` and `mock`, if its plugin has set them up for this test. */
  mocks(): RunnerMocks | undefined;
  /** What to do if it has not. */
  fixForMocks(): string;
}

/** The README and the versions that the tests run are checked against these. */
export const SUPPORTED = { Jest: '29.0 to 30', Vitest: '3.1 to 5', Vite: '5.0 to 8' };

/** A config may lack the plugin, or have had it while the switch was still off. This fix covers both. */
export const inConfig = (step: string): string =>
  `${step} The variable must be set before that config is read.`;

export const switchOnIn = (name: string, config: string): string =>
  `start ${name} with EXPROPRIATE_ENABLE=true, or put this at the top of ${config}: process.env.EXPROPRIATE_ENABLE = 'true';`;

/** Whether a test may depend on files that it does not import. */
export const mayCallLoad = (code: string): boolean =>
  /["'`]expropriate["'`]/.test(code) && /\b(?:load|loadSync|redirect)\b/.test(code);

/** One list serves every runner, since a project may alias 'vitest' to '@jest/globals', or the reverse. */
export const HOISTING: Hoisting = {
  objects: ['vi', 'vitest'],
  modules: ['vitest', '@jest/globals'],
};
