import fs = require('node:fs');
import { join, resolve } from 'node:path';
import { debug } from '../../config/debug';
import type { UncheckedConfig } from '../../config/find';
import { FOLDER_MODE, isPrivate, writeOwnFile } from './permissions';

const SUBFOLDER = 'expropriate-cache';
/** The file that tells our subfolder from a folder of the user's with the same name. */
const SIGNATURE = 'made-by-expropriate';

/** It does not follow a link. */
function madeIfMissing(folder: string): fs.Stats {
  fs.mkdirSync(folder, { recursive: true, ...FOLDER_MODE });
  return fs.lstatSync(folder);
}

/** Entries are run as code, so a folder is used only if nobody else can write to it. */
function checkPrivate(folder: string, stats: fs.Stats): void {
  if (stats.isSymbolicLink()) throw new Error(`${folder} is a link`);
  if (!isPrivate(stats)) throw new Error(`other users can write to ${folder}`);
}

function sign(folder: string): void {
  // Another process may have signed it this moment.
  const names = fs.readdirSync(folder);
  if (names.includes(SIGNATURE)) return;

  if (names.length > 0) throw new Error(`expropriate did not make ${folder}`);
  writeOwnFile(join(folder, SIGNATURE), '');
}

/** Entries are replaced and removed by name, so they are never put among a user's files. */
function subfolderOf(chosen: string): string {
  const folder = join(chosen, SUBFOLDER);
  checkPrivate(folder, madeIfMissing(folder));
  if (!fs.existsSync(join(folder, SIGNATURE))) sign(folder);
  return folder;
}

function defaultFolder(root: string): string {
  const folder = join(root, 'node_modules', '.cache', 'expropriate');
  const stats = madeIfMissing(folder);
  // A link leads to a folder of the user's choice, as the option does.
  if (stats.isSymbolicLink()) return subfolderOf(folder);

  checkPrivate(folder, stats);
  return folder;
}

/** Makes the folder of the cache, and gives it if it may be used. */
export function usableFolder({ root, file, options }: UncheckedConfig): string | undefined {
  const cache = (options as { cache?: unknown } | null)?.cache ?? true;
  const isWanted = cache === true || (typeof cache === 'string' && cache !== '');
  if (!isWanted || file === undefined) return undefined;
  try {
    return cache === true ? defaultFolder(root) : subfolderOf(resolve(root, cache));
  } catch (error) {
    debug(`cache off: ${(error as Error).message}`);
    return undefined;
  }
}
