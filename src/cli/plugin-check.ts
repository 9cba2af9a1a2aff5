// A runner loads modules past the hook. `run` warns if such a command never used a plugin.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { warn } from '../config/log';
import { AWAITED_NAME, PLUGIN_AWAITED } from '../hosts/plugin/report';
import type { Runner } from '../hosts/runner';
import { RUNNERS } from '../hosts/runners';
import { noPlugin } from '../warnings';
import { commandName } from './command-name';

interface PluginCheck {
  /** To be added to the command's environment. */
  env: NodeJS.ProcessEnv;
  /** To be called when the command has ended. */
  done(): void;
  /** Or else when it could not start. */
  discard(): void;
}

const RUNS_NO_TEST = /^--(?:help|version|listTests|showConfig|clearCache)$/;

/** It may come after a launcher, as in `npx jest` or `pnpm exec vitest`. */
function runnerIn(commandLine: string[]): Runner | undefined {
  const names = commandLine.slice(0, 3).map(commandName);
  for (const [index, name] of names.entries()) {
    const runner = RUNNERS.find((each) => each.name === name);
    if (runner && (runner.needsPlugin?.(commandLine.slice(index + 1)) ?? true)) return runner;
  }
  return undefined;
}

export function awaitPlugin(commandLine: string[]): PluginCheck {
  const runner = runnerIn(commandLine);
  if (!runner || commandLine.some((word) => RUNS_NO_TEST.test(word))) {
    return { env: {}, done() {}, discard() {} };
  }

  const folder = mkdtempSync(join(tmpdir(), 'expropriate-'));
  const file = join(folder, AWAITED_NAME);
  writeFileSync(file, '');
  const discard = (): void => rmSync(folder, { recursive: true, force: true });
  return {
    discard,
    env: { [PLUGIN_AWAITED]: file },
    done() {
      if (existsSync(file)) warn(noPlugin(runner.name, runner.addPlugin(commandLine)));
      discard();
    },
  };
}
