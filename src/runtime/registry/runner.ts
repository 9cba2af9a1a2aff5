// What the modules that a test runner's plugin has transformed tell of that runner.
import { findRegistry, registry, type RunnerFields } from './layout';

export function createRunnerFields(): RunnerFields {
  return {
    aliases: new Map(),
    runsIn(runner, load) {
      const fields = registry();
      fields.runner = runner;
      fields.resolveInRunner ??= load?.resolve;
    },
  };
}

/** Whether any module has come through a runner's plugin. */
export const hasRunnerPlugin = (): boolean => findRegistry()?.runner !== undefined;

/** The file that the runner takes a specifier for, if that is one of its aliases. */
export function fileOfAlias(specifier: string): string | undefined {
  // The runner's resolver belongs to some other module, from which a relative path leads elsewhere.
  if (specifier.startsWith('.')) return undefined;

  const { aliases, resolveInRunner } = registry();
  try {
    return aliases.get(specifier) ?? resolveInRunner?.(specifier);
  } catch {
    return undefined;
  }
}
