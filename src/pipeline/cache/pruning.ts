import fs = require('node:fs');
import { join } from 'node:path';
import { writeOwnFile } from './permissions';

const MAX_BYTES = 64 * 1024 * 1024;
const MAX_PACKS = 5000;
/** Measuring the folder costs a `stat` for each pack, so it is done once in this time. */
const INTERVAL_MS = 10 * 60 * 1000;
const PACK_NAME = /^\d+\.(?:pack|code)$/;

/** Newest first. Another process may remove one in the meantime. */
function packsIn(folder: string): { path: string; size: number }[] {
  const names = fs.readdirSync(folder).filter((name) => PACK_NAME.test(name));
  const packs = names.flatMap((name) => {
    const path = join(folder, name);
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? [{ path, size: stats.size, written: stats.mtimeMs }] : [];
  });
  return packs.sort((a, b) => b.written - a.written);
}

/** Removes the packs that were written longest ago, until the rest are within the limits. */
function prune(folder: string): void {
  let bytes = 0;
  packsIn(folder).forEach(({ path, size }, index) => {
    bytes += size;
    if (bytes > MAX_BYTES || index >= MAX_PACKS) fs.rmSync(path, { force: true });
  });
}

export function pruneIfDue(folder: string): void {
  const marker = join(folder, 'last-pruned');
  const last = fs.lstatSync(marker, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Math.abs(Date.now() - last) < INTERVAL_MS) return;
  writeOwnFile(marker, '');
  prune(folder);
}
