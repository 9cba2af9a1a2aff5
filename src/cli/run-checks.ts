// `run` warns of a command that the preload cannot reach: a runner that ran its tests with no plugin,
// or a Bun or Deno so old that it ignores a preload named in a variable.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { debug } from '../config/debug';
import { warn } from '../config/log';
import { angularRunner } from '../hosts/angular/runner';
import { PLUGIN, TESTS, type Awaited } from '../hosts/common/tell-command';
import type { Runner } from '../hosts/common/runner';
import { RUNNERS } from '../hosts/runners';
import { noPlugin, unsupportedHost } from '../warnings';
import spawn from 'cross-spawn';
import { isBefore, whyTooOld, type OtherRuntime } from '../hosts/common/version-check';

/** The name of a program, without its folder or an extension such as `.cmd`. */
const commandName = (path: string): string => basename(path).replace(/\.\w+$/, '');

interface PluginCheck {
  /** To be added to the command's environment. */
  env: NodeJS.ProcessEnv;
  /** To be called when the command has ended. */
  done(exitCode: number | null): void;
  /** Or else when it could not start. */
  discard(): void;
}

const NO_CHECK: PluginCheck = { env: {}, done() {}, discard() {} };

/** It may come after a launcher, as in `npx jest` or `pnpm exec vitest`. */
function runnerIn(commandLine: string[]): Runner | undefined {
  const names = commandLine.slice(0, 3).map(commandName);
  for (const [index, name] of names.entries()) {
    const runner = RUNNERS.find((each) => each.name === name);
    if (runner && (runner.needsPlugin?.(commandLine.slice(index + 1)) ?? true)) return runner;
  }
  return undefined;
}

function checkIn(folder: string, runner: Runner, commandLine: string[]): PluginCheck {
  const fileOf = ({ fileName }: Awaited): string => join(folder, fileName);
  const hasHappened = (awaited: Awaited): boolean => !existsSync(fileOf(awaited));
  const discard = (): void => rmSync(folder, { recursive: true, force: true });

  const env: NodeJS.ProcessEnv = {};
  for (const awaited of [PLUGIN, TESTS]) {
    writeFileSync(fileOf(awaited), '');
    env[awaited.variable] = fileOf(awaited);
  }

  function done(exitCode: number | null): void {
    // Karma's tests run in a browser and give no sign, but `ng test` succeeds only if they ran.
    const hasRunTests = hasHappened(TESTS) || (runner === angularRunner && exitCode === 0);
    if (hasRunTests && !hasHappened(PLUGIN)) {
      warn(noPlugin(runner.name, runner.addPlugin(commandLine)));
    }
    discard();
  }
  return { env, done, discard };
}

export function awaitPlugin(commandLine: string[]): PluginCheck {
  const runner = runnerIn(commandLine);
  if (!runner || commandLine.includes('--help')) return NO_CHECK;
  // Inside a test of Vitest's, every process inherits the sign of a worker.
  if (process.env.VITEST_MODE !== undefined) return NO_CHECK;

  try {
    return checkIn(mkdtempSync(join(tmpdir(), 'expropriate-')), runner, commandLine);
  } catch (error) {
    debug(`no check for the plugin: ${(error as Error).message}`);
    return NO_CHECK;
  }
}

/** The first releases that are sure to read BUN_OPTIONS, and `--require` in NODE_OPTIONS. */
const TAKES_PRELOAD: Record<OtherRuntime, string> = { bun: '1.3', deno: '2.6' };

const isOtherRuntime = (name: string): name is OtherRuntime => Object.hasOwn(TAKES_PRELOAD, name);

export function warnIfPreloadIsIgnored(command: string): void {
  const name = commandName(command);
  if (!isOtherRuntime(name)) return;

  const { stdout } = spawn.sync(command, ['--version'], { encoding: 'utf8' });
  const version = /\d+\.\d+\.\d+/.exec(stdout ?? '')?.[0];
  if (version === undefined || !isBefore(version, TAKES_PRELOAD[name])) return;
  warn(unsupportedHost(whyTooOld(name, version) as string));
}
