import fs = require('node:fs');
import { join } from 'node:path';

const MAX_BYTES = 64 * 1024 * 1024;
const MAX_PACKS = 5000;
/** Measuring the folder costs a `stat` for each pack, so it is done once in this time. */
const INTERVAL_MS = 10 * 60 * 1000;
const PACK_NAME = /^[\da-f]{16}\.(?:pack|code)$/;

/** Removes the packs that were written longest ago, until the rest are within the limits. */
export function prune(folder: string, maxBytes = MAX_BYTES, maxPacks = MAX_PACKS): void {
  const packs = fs
    .readdirSync(folder)
    .filter((name) => PACK_NAME.test(name))
    .flatMap((name) => {
      const stats = fs.statSync(join(folder, name), { throwIfNoEntry: false });
      return stats ? [{ name, size: stats.size, written: stats.mtimeMs }] : [];
    })
    .sort((a, b) => b.written - a.written);
  let bytes = 0;
  packs.forEach(({ name, size }, index) => {
    bytes += size;
    if (bytes > maxBytes || index >= maxPacks) fs.rmSync(join(folder, name), { force: true });
  });
}

export function pruneIfDue(folder: string): void {
  const marker = join(folder, 'last-pruned');
  const last = fs.statSync(marker, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Math.abs(Date.now() - last) < INTERVAL_MS) return;
  fs.writeFileSync(marker, '');
  prune(folder);
}
