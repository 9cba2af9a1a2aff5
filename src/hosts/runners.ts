// Both builds of the API can find themselves inside a runner. Their errors then give its fix.
import { disabled, missingPlugin, needsNodeLoader } from '../errors';
import type { Host } from '../runtime/host';
import { hasRunnerPlugin } from '../runtime/registry/runner';
import { jestRunner } from './jest/runner';
import type { Platform } from './platform';
import { environment, switchOnIn, type Runner, type RunnerMocks } from './runner';
import { vitestRunner } from './vite/vitest';

export const RUNNERS: Runner[] = [vitestRunner, jestRunner];

/** A page cannot read the switch, so it cannot tell which of the two is lacking. */
const SWITCH_ON_IN_PAGE =
  "Set EXPROPRIATE_ENABLE=true, and add the plugin to the bundler's config or vitest.config.js.";

const SWITCH_ON_ELSEWHERE =
  'Run: EXPROPRIATE_ENABLE=true node --import expropriate/register --test. A bundle needs that variable and the plugin.';

const currentRunner = (): Runner | undefined => RUNNERS.find((runner) => runner.isRunning());

export function switchIsOff(): Error {
  const runner = currentRunner();
  return disabled(runner ? `To turn it on, ${switchOnIn(runner.name)}` : SWITCH_ON_ELSEWHERE);
}

export const cannotLoadInPage = (functionName: string): Error =>
  needsNodeLoader(functionName, 'In a bundle or in browser mode, use replaceImports() or vi.mock.');

/** `load` and `mock`, wherever Node's own loader does not load the tests. */
export function mocksOfRunner(functionName: string): RunnerMocks {
  for (const runner of RUNNERS) {
    const mocks = runner.mocks();
    if (mocks) return mocks;
  }

  const runner = currentRunner();
  if (!runner) throw cannotLoadInPage(functionName);
  throw setUpMistake() ?? needsNodeLoader(functionName, runner.fixForMocks());
}

/** The error for a runner whose plugin has transformed nothing, if this is one. */
function setUpMistake(): Error | undefined {
  const runner = currentRunner();
  if (!runner || hasRunnerPlugin()) return undefined;
  if (environment().EXPROPRIATE_ENABLE?.trim() !== 'true') return switchIsOff();

  const addPlugin = `${runner.addPlugin} The variable must be set before that config is read.`;
  return missingPlugin(runner.name, runner.fixOfKnownMistake?.() ?? addPlugin);
}

const LIBRARY_FRAME = /[\\/]node_modules[\\/]|node:(?:assert|internal\/(?:assert|util))/;
/** These are told of an unknown name, so that a spy on a mistyped one gets our error. */
const SPY_FRAME = /[\\/](?:jest-mock|@vitest[\\/]spy|tinyspy|sinon|testdouble)[\\/]/;

const isLibraryFrame = (frame: string): boolean =>
  LIBRARY_FRAME.test(frame) && !SPY_FRAME.test(frame);

/** A host that looks for no runner, which is all that a page gets. */
export const withoutRunners = (platform: Platform): Host => ({
  ...platform,
  isReadByLibrary: (name, frame) => isLibraryFrame(frame) || Boolean(platform.isProbe?.(name)),
  switchedOff: () => disabled(SWITCH_ON_IN_PAGE),
});

/** A runner that is not set up is the cause of every other failure, so its error comes first. */
export function withRunners(platform: Platform): Host {
  return {
    ...withoutRunners(platform),
    switchedOff: () => setUpMistake() ?? switchIsOff(),
    outOfReach: (id, value) => setUpMistake() ?? platform.outOfReach(id, value),
  };
}
