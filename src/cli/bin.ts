#!/usr/bin/env node
import { VERSION } from '../shared/build';
import { complain, Exit, UsageError } from './output';

const HELP = `Usage: expropriate <command>

  run <command…>            run a command with the switch on and the hook in NODE_OPTIONS
  list [paths] [--json]     show each file's bindings, without running it
  show <file>               print the transformed source
  repl <file>               open a console with the module's open bindings in scope
  types [paths]             write declarations for private names
    --project <tsconfig>    whose files to describe (default: the one that checks the tests)
    --out <folder>          where to write them (default: .expropriate)
    --check                 write nothing, and fail if they are out of date
    --watch                 write them again whenever a source changes

  -h, --help                show this help
  -v, --version             show the version

Exit codes: 0 done; 1 a file is missing, unreadable, badly marked or out of date; 2 wrong usage.
run exits as its command does, or with 127 if there is no such command.
`;

type Command = (args: string[]) => number | Promise<number>;

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['run', async () => (await import('./run')).run],
  ['list', async () => (await import('./list')).list],
  ['show', async () => (await import('./show')).show],
  ['repl', async () => (await import('./repl')).repl],
  ['types', async () => (await import('./types')).types],
]);

const isHelp = (arg: string): boolean => arg === '--help' || arg === '-h';

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    process.stderr.write(HELP);
    return Exit.Usage;
  }
  // What follows the command of `run` is that command's own.
  const wantsHelp =
    name === 'help' || [name, ...(name === 'run' ? args.slice(0, 1) : args)].some(isHelp);
  if (wantsHelp || name === '--version' || name === '-v') {
    process.stdout.write(wantsHelp ? HELP : `${VERSION}\n`);
    return Exit.Ok;
  }
  const command = COMMANDS.get(name);
  if (!command) {
    throw new UsageError(`unknown ${name.startsWith('-') ? 'flag' : 'command'} ${name}`);
  }
  return (await command())(args);
}

export async function main(args: string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof UsageError) {
      complain(`${error.message}. See expropriate --help.`);
      return Exit.Usage;
    }
    // An error with a code is about the user's input or system. Any other is a bug, and keeps its stack.
    if (typeof (error as NodeJS.ErrnoException).code !== 'string') throw error;
    complain((error as Error).message);
    return Exit.Problem;
  }
}

// A reader such as `head` may close the pipe. That is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
