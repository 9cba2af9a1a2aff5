// Both builds of the API can find themselves inside a runner. Their errors then give its fix.
import { disabled, missingPlugin, needsNodeLoader } from '../errors';
import type { Host } from '../runtime/host';
import { realProcess } from '../runtime/registry/open';
import { hasRunnerPlugin } from '../runtime/registry/runner';
import { angularRunner } from './angular/runner';
import { bunRunner } from './bun/runner';
import { denoRunner } from './deno/runner';
import { jestRunner } from './jest/runner';
import { withoutRunners, type Platform } from './common/platform';
import type { Runner, RunnerMocks } from './common/runner';
import { readVariable } from './common/variables';
import { vitestRunner } from './vite/runner';

/** The first that runs counts: Angular's builder drives Vitest, and Vitest may run in Bun. */
export const RUNNERS: Runner[] = [angularRunner, vitestRunner, jestRunner, bunRunner, denoRunner];

const SWITCH_ON_WITHOUT_RUNNER =
  'Run: EXPROPRIATE_ENABLE=true node --import expropriate/register --test. A bundle needs that variable and the plugin.';

/** A runner's fixes go by its config and its variables, and a page can read neither. */
const IS_IN_PAGE = realProcess()?.versions?.node === undefined;

const currentRunner = (): Runner | undefined =>
  IS_IN_PAGE ? undefined : RUNNERS.find((runner) => runner.isRunning());

export const isInRunnerBesideNode = (): boolean =>
  RUNNERS.some((runner) => runner.leavesApiToNode && runner.isRunning());

export function switchIsOff(): Error {
  const runner = currentRunner();
  return disabled(runner ? `To turn it on, ${runner.switchOn()}` : SWITCH_ON_WITHOUT_RUNNER);
}

const cannotLoadInPage = (functionName: string): Error =>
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
  if (!runner || (runner.isSetUp ?? hasRunnerPlugin)()) return undefined;
  if (readVariable('EXPROPRIATE_ENABLE')?.trim() !== 'true') return switchIsOff();
  return missingPlugin(runner.name, runner.fixOfKnownMistake?.() ?? runner.addPlugin());
}

/** A runner that is not set up is the cause of every other failure, so its error comes first. */
export function withRunners(platform: Platform): Host {
  if (IS_IN_PAGE) return withoutRunners(platform);
  return {
    ...withoutRunners(platform),
    switchedOff: () => setUpMistake() ?? switchIsOff(),
    outOfReach: (id, value) => setUpMistake() ?? platform.outOfReach(id, value),
  };
}
