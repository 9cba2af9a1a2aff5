import fs = require('node:fs');
import { join, resolve } from 'node:path';
import { debug } from '../../config/debug';
import type { UncheckedConfig } from '../../config/find';
import { FOLDER_MODE, isPrivate } from './permissions';

/** Entries are run as code, so it is used only if nobody else can write to it. */
function defaultFolder(root: string): string | undefined {
  const folder = join(root, 'node_modules', '.cache', 'expropriate');
  fs.mkdirSync(folder, { recursive: true, ...FOLDER_MODE });
  if (isPrivate(fs.statSync(folder))) return folder;

  debug(`cache off: other users can write to ${folder}`);
  return undefined;
}

function chosenFolder(folder: string): string {
  fs.mkdirSync(folder, { recursive: true, ...FOLDER_MODE });
  return folder;
}

/** Makes the folder of the cache, and gives it if it may be used. */
export function usableFolder({ root, file, options }: UncheckedConfig): string | undefined {
  const cache = (options as { cache?: unknown } | null)?.cache ?? true;
  const isWanted = cache === true || (typeof cache === 'string' && cache !== '');
  if (!isWanted || file === undefined) return undefined;
  try {
    return cache === true ? defaultFolder(root) : chosenFolder(resolve(root, cache));
  } catch (error) {
    debug(`cache off: ${(error as Error).message}`);
    return undefined;
  }
}
