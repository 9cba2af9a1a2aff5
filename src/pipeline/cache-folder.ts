import fs = require('node:fs');
import { join, resolve } from 'node:path';
import { debug } from '../config/log';
import type { Config } from '../config/options';

/** Entries are run as code, so the default folder is used only if nobody else can write to it. */
function isPrivate(folder: string): boolean {
  const { uid, mode } = fs.statSync(folder);
  return process.getuid === undefined || (uid === process.getuid() && (mode & 0o022) === 0);
}

/** Makes the folder of the cache, and gives it if it may be used. */
export function usableFolder({
  root,
  file,
  options: { cache = true },
}: Config): string | undefined {
  if (cache === false || file === undefined) return undefined;
  const folder =
    cache === true ? join(root, 'node_modules', '.cache', 'expropriate') : resolve(root, cache);
  try {
    fs.mkdirSync(folder, { recursive: true, mode: cache === true ? 0o755 : undefined });
    if (cache !== true || isPrivate(folder)) return folder;
    debug(`cache off: other users can write to ${folder}`);
  } catch (error) {
    debug(`cache off: ${(error as Error).message}`);
  }
  return undefined;
}
