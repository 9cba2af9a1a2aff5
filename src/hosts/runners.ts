// Both builds of the API can find themselves inside a runner. Their errors then give its fix.
import { disabled, missingPlugin, needsNodeLoader } from '../errors';
import { once } from '../once';
import type { Host } from '../runtime/host';
import { hasRunnerPlugin } from '../runtime/registry/runner';
import { jestRunner } from './jest/runner';
import type { Platform } from './platform';
import { environment, switchOnIn, type Runner } from './runner';
import { vitestRunner } from './vite/vitest';

export const RUNNERS: Runner[] = [vitestRunner, jestRunner];

const SWITCH_ON_ELSEWHERE =
  'Run: EXPROPRIATE_ENABLE=true node --import expropriate/register --test. A bundle needs that variable and the plugin.';

const currentRunner = (): Runner | undefined => RUNNERS.find((runner) => runner.isRunning());

export function switchIsOff(): Error {
  const runner = currentRunner();
  return disabled(runner ? `To turn it on, ${switchOnIn(runner.name)}` : SWITCH_ON_ELSEWHERE);
}

export function cannotLoadHere(functionName: string): Error {
  const others = RUNNERS.map(({ mockFunction }) => mockFunction).join(' or ');
  return needsNodeLoader(functionName, `Use replaceImports(), or the runner's ${others} instead.`);
}

/** The error for a runner whose plugin has transformed nothing, if this is one. */
function setUpMistake(): Error | undefined {
  const runner = currentRunner();
  if (!runner || hasRunnerPlugin()) return undefined;
  if (environment().EXPROPRIATE_ENABLE?.trim() !== 'true') return switchIsOff();

  const addPlugin = `${runner.addPlugin} The variable must be set before that config is read.`;
  return missingPlugin(runner.name, runner.fixOfKnownMistake?.() ?? addPlugin);
}

/** A runner's assertions can also be used outside it, so all are known everywhere. */
const assertionFrames = once((): RegExp => {
  const packages = [...RUNNERS.map((runner) => runner.assertionPackages), 'chai', 'loupe'];
  const installed = String.raw`node_modules[\\/](?:.*[\\/])?(?:${packages.join('|')})[\\/]`;
  return new RegExp(`${installed}|node:(?:assert|internal/(?:assert|util))`);
});

/** A runner that is not set up is the cause of every other failure, so its error comes first. */
export function withRunners(platform: Platform): Host {
  return {
    ...platform,
    isAssertionFrame: (line) => assertionFrames().test(line),
    switchedOff: () => setUpMistake() ?? switchIsOff(),
    outOfReach: (id, value) => setUpMistake() ?? platform.outOfReach(id, value),
  };
}
