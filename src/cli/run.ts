import spawn from 'cross-spawn';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { complain, UsageError } from './output';
import { loadConfig } from '../config/options';
import { ownFile } from '../config/own-files';
import { toPosix } from '../config/paths';
import { awaitPlugin, warnIfPreloadIsIgnored } from './run-checks';
import { warnOfUnmatchedIncludes } from './unmatched-include';

/** On Windows a console's other events reach the command by themselves, and cannot be sent. */
const FORWARDED: NodeJS.Signals[] =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGTERM']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2'];
/** A use of `process.stdin` would make a pipe non-blocking, for the command too. */
const STDIN = 0;
const NOT_FOUND = 127;
const CANNOT_RUN = 126;

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

// Not --import, which sends the entry point through the ESM loader, past require hooks such as ts-node.
const REGISTER = ownFile('register.cjs');
const PRELOAD = `--require ${quoted(REGISTER)}`;

// Bun reads no NODE_OPTIONS. It takes quotes only around a whole flag, and only around the first.
const PRELOAD_IN_BUN = quoted(`--preload=${toPosix(REGISTER)}`);

function environment(): NodeJS.ProcessEnv {
  const ofNode = process.env.NODE_OPTIONS?.trim() ?? '';
  const ofBun = process.env.BUN_OPTIONS?.trim() ?? '';
  return {
    ...process.env,
    EXPROPRIATE_ENABLE: 'true',
    NODE_OPTIONS: ofNode.includes(PRELOAD) ? ofNode : `${ofNode} ${PRELOAD}`.trim(),
    BUN_OPTIONS: ofBun.includes(PRELOAD_IN_BUN) ? ofBun : `${PRELOAD_IN_BUN} ${ofBun}`.trim(),
  };
}

function checkInclude(): void {
  try {
    warnOfUnmatchedIncludes(loadConfig());
  } catch {
    // The options are invalid, which the command will say when it reads them.
  }
}

export function run(given: string[]): Promise<number> {
  const [command, ...args] = given[0] === '--' ? given.slice(1) : given;
  if (!command) throw new UsageError('run needs a command');
  if (command.startsWith('-')) throw new UsageError(`unknown flag ${command}`);

  warnIfPreloadIsIgnored(command);
  checkInclude();
  const plugin = awaitPlugin([command, ...args]);
  // cross-spawn finds and quotes for the .cmd shims that npm makes on Windows.
  const child = spawn(command, args, {
    stdio: 'inherit',
    env: { ...environment(), ...plugin.env },
  });
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl-C to both processes, and a second one makes many runners abort.
    if (signal !== 'SIGINT' || !isatty(STDIN)) child.kill(signal);
  };
  for (const signal of FORWARDED) process.on(signal, forward);

  return new Promise((resolve) => {
    child.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      plugin.discard();
      const isMissing = code === 'ENOENT';
      complain(`${command}: ${isMissing ? 'no such command. Is it installed?' : message}`);
      resolve(isMissing ? NOT_FOUND : CANNOT_RUN);
    });
    child.on('exit', (code, signal) => {
      plugin.done(code);
      for (const each of FORWARDED) process.off(each, forward);
      if (signal && FORWARDED.includes(signal)) process.kill(process.pid, signal);
      resolve(code ?? 128 + constants.signals[signal!]);
    });
  });
}
