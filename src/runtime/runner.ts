// Errors that depend on the test runner, which the first mistake in it would otherwise hide.
import { disabled, missingPlugin } from '../errors';
import { VITEST_MISTAKE, type Runner } from '../protocol';
import { findRegistry } from './registry';

const environment = (): Record<string, string | undefined> => globalThis.process?.env ?? {};

/** Jest's variable also reaches a process that a test spawns, but its globals do not. */
export function currentRunner(): Runner | undefined {
  if ('__vitest_worker__' in globalThis) return 'vitest';
  const isSandbox = Object.getOwnPropertySymbols(globalThis).some(
    ({ description }) => description?.startsWith('jest') || description?.startsWith('$$jest'),
  );
  return isSandbox ? 'jest' : undefined;
}

/** The error for a runner whose plugin has transformed nothing, if this is one. */
export function pluginMistake(): Error | undefined {
  const runner = currentRunner();
  if (!runner || findRegistry()?.runner) return undefined;
  const { EXPROPRIATE_ENABLE = '', [VITEST_MISTAKE]: mistake } = environment();
  return EXPROPRIATE_ENABLE.trim() === 'true' ? missingPlugin(runner, mistake) : disabled(runner);
}

export const whyOff = (): Error => pluginMistake() ?? disabled();
