import type { MocksApi } from '../../copies';
import type { Call, MockCall } from '../../mocks/plan/options';
import type { Hoisting } from '../../transform/types';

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
  /** Its command. */
  name: string;
  /** Whether this code runs inside one of its tests. */
  isRunning(): boolean;
  /** Node's loader, or one that passes for it, runs the API's file there, but not the tests. */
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

/** The fix for a plugin that is in no config, or that was there before the switch. */
export const inConfig = (step: string): string =>
  `${step} The variable must be set before that config is read.`;

export const switchOnIn = (name: string, config: string): string =>
  `start ${name} with EXPROPRIATE_ENABLE=true, or put this at the top of ${config}: process.env.EXPROPRIATE_ENABLE = 'true';`;

/** One list serves every runner, since a project may alias one runner's names to another's. */
export const HOISTING: Hoisting = {
  objects: ['vi', 'vitest'],
  modules: ['vitest', '@jest/globals'],
};
