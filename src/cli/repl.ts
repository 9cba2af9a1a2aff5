import { once } from 'node:events';
import { start } from 'node:repl';
import { pathToFileURL } from 'node:url';
import { nodePlatform } from '../hosts/node/lookup/platform';
import { handleApiOf } from '../hosts/common/platform';
import { register } from '../hosts/node/hooks/register';
import { withRunners } from '../hosts/runners';
import { onlyFile } from './arguments';
import { complain, Exit, shortPath } from './output';
import { existingFile } from './source-files';

type Handle = Record<string, unknown>;

/**
 * The names go on the console's own global, so that one such as `fetch` or `process` hides nothing
 * from the module. Reads and writes pass straight to the handle.
 */
function putInScope(context: object, handle: Handle, names: string[]): void {
  for (const name of names) {
    Reflect.defineProperty(context, name, {
      get: () => handle[name],
      set: (value) => void (handle[name] = value),
      enumerable: true,
      configurable: true,
    });
  }
}

export async function repl(args: string[]): Promise<number> {
  const path = onlyFile(args, 'repl');
  const file = existingFile(path);
  if (!file) return Exit.Problem;
  process.env.EXPROPRIATE_ENABLE = 'true';
  register();
  try {
    await import(pathToFileURL(file).href);
  } catch (error) {
    complain(`${path} did not load: ${String(error)}`);
    return Exit.Problem;
  }

  const api = handleApiOf(withRunners(nodePlatform));
  const handle = api.expropriate(file) as Handle;
  const names = Object.keys(handle);
  if (process.stdout.isTTY) {
    console.log(`${shortPath(file)}: ${names.join(', ') || 'no open bindings'}`);
  }
  const server = start({ prompt: process.stdin.isTTY ? '> ' : '' });
  const prepare = (context: object): void => putInScope(Object.assign(context, api), handle, names);
  prepare(server.context);
  server.on('reset', prepare);
  await once(server, 'exit');
  // The module may hold a server or a timer open.
  return new Promise(() => process.stdout.write('', () => process.exit(Exit.Ok)));
}
