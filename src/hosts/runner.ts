import type { MocksApi } from '../mocks';
import type { Call, MockCall } from '../mocks/plan/options';

/** They find the caller if they are given none, as by the build for browsers. */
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
  /** Its command, which is also the first part of its config's file name. */
  name: string;
  /** Whether this code runs inside one of its tests. */
  isRunning(): boolean;
  /** How to add the plugin to its config. */
  addPlugin: string;
  /** The fix for a config that has the plugin to no effect, if the plugin has noticed that. */
  fixOfKnownMistake?(): string | undefined;
  /** `load` and `mock`, if its plugin has set them up for this test. */
  mocks(): RunnerMocks | undefined;
  /** What to do if it has not. */
  fixForMocks(): string;
}

export const environment = (): Record<string, string | undefined> => globalThis.process?.env ?? {};

export const switchOnIn = (name: string): string =>
  `start ${name} with EXPROPRIATE_ENABLE=true, or put this at the top of ${name}.config.js: process.env.EXPROPRIATE_ENABLE = 'true';`;
