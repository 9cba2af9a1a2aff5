// What the modules that a test runner's plugin has transformed tell of that runner.
import type { RunnerLookup } from '../host';
import { findRegistry, registry } from './layout';

export function runsIn(runner: string): void {
  registry().runner = runner;
}

export const runnerOfPlugin = (): string | undefined => findRegistry()?.runner;

/** Whether any module has come through a runner's plugin. */
export const hasRunnerPlugin = (): boolean => runnerOfPlugin() !== undefined;

export const runnerLookup = (): RunnerLookup | undefined => registry().lookup;

export function setRunnerLookup(lookup: RunnerLookup): void {
  registry().lookup = lookup;
}

/** The file that the runner takes a specifier for, if that is one of its aliases. */
export const fileOfAlias = (specifier: string): string | undefined =>
  registry().aliases.get(specifier);
