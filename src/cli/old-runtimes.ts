// The preload warns in a Bun or Deno that is too old. The oldest ignore a preload that a variable
// names, so `run` warns for them.
import spawn from 'cross-spawn';
import { warn } from '../config/log';
import { isBefore, whyTooOld, type OtherRuntime } from '../hosts/common/version-check';
import { unsupportedHost } from '../warnings';
import { commandName } from './command-name';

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
