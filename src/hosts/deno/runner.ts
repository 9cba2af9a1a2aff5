import type { Runner, RunnerMocks } from '../common/runner';
import { DENO_VERSION } from '../common/variables';

/** The global in which the preload offers the mocks, once it has installed Node's hooks. */
export const MOCKS_IN_DENO = Symbol.for('expropriate.deno');

const COMMAND = 'expropriate run deno test --allow-env --allow-read';

export const denoRunner: Runner = {
  name: 'deno',
  isRunning: () => DENO_VERSION !== undefined,
  leavesApiToNode: true,
  isSetUp: () => MOCKS_IN_DENO in globalThis,
  // The preload gives its own warning in a Deno that is too old.
  needsPlugin: () => false,
  switchOn: () => `run: ${COMMAND}`,
  addPlugin: () => `Run: ${COMMAND}. It takes Deno 2.9 or later.`,
  mocks: (): RunnerMocks | undefined => Reflect.get(globalThis, MOCKS_IN_DENO)?.(),
  fixForMocks: () => `Run: ${COMMAND}`,
};
