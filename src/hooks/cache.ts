// The transform cache. It is disposable: whatever goes wrong with it costs time and nothing else.
import { hash } from 'node:crypto';
import fs from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { readText } from '../config/files';
import { debug } from '../config/log';
import type { Config } from '../config/options';

export interface Cache {
  /** `slot` names the file and the way it is transformed; `content` is all that it is made from. */
  read(slot: string, content: string): string | undefined;
  write(slot: string, content: string, value: string): void;
}

const MAX_BYTES = 256 * 1024 * 1024;
const MAX_ENTRIES = 20_000;
/** Measuring the folder costs a `stat` for each entry, so it is done once in this time. */
const PRUNE_INTERVAL_MS = 10 * 60 * 1000;
const OWN_NAME = /^[\da-f]{40}\.(?:entry|[\w-]+\.tmp)$/;
const CHECKSUM_LENGTH = 40;

export const digest = (text: string): string => hash('sha1', text);

/** Removes the oldest entries beyond the limits, and what killed processes left half written. */
export function prune(folder: string, maxBytes = MAX_BYTES, maxEntries = MAX_ENTRIES): void {
  const entries = fs
    .readdirSync(folder)
    .filter((name) => OWN_NAME.test(name))
    .flatMap((name) => {
      const stats = fs.statSync(join(folder, name), { throwIfNoEntry: false });
      return stats ? [{ name, size: stats.size, written: stats.mtimeMs }] : [];
    })
    .sort((a, b) => b.written - a.written);
  let bytes = 0;
  entries.forEach(({ name, size, written }, index) => {
    bytes += size;
    const isAbandoned = name.endsWith('.tmp') && Date.now() - written > PRUNE_INTERVAL_MS;
    if (bytes > maxBytes || index >= maxEntries || isAbandoned)
      fs.rmSync(join(folder, name), { force: true });
  });
}

function pruneIfDue(folder: string): void {
  const marker = join(folder, 'last-pruned');
  const last = fs.statSync(marker, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Math.abs(Date.now() - last) < PRUNE_INTERVAL_MS) return;
  fs.writeFileSync(marker, '');
  prune(folder);
}

/** Entries are run as code, so the default folder is used only if nobody else can write to it. */
function isPrivate(folder: string): boolean {
  const { uid, mode } = fs.statSync(folder);
  return process.getuid === undefined || (uid === process.getuid() && (mode & 0o022) === 0);
}

function usableFolder({ root, file, options: { cache = true } }: Config): string | undefined {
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

export function openCache(config: Config, version: string): Cache | undefined {
  const folder = usableFolder(config);
  if (folder === undefined) return undefined;
  // An edited file takes over its slot, so the folder grows with the project and not with time.
  const stem = (slot: string): string => folder + sep + digest(slot);
  // One checksum proves both that the entry is whole and that it was made from this content.
  const checksum = (slot: string, content: string, value: string): string =>
    digest(`${version}\0${slot}\0${content}\0${value}`);
  let hasWritten = false;

  return {
    read(slot, content) {
      const entry = readText(`${stem(slot)}.entry`) ?? '';
      const value = entry.slice(CHECKSUM_LENGTH);
      return value && entry.startsWith(checksum(slot, content, value)) ? value : undefined;
    },

    write(slot, content, value) {
      const temporary = `${stem(slot)}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
      try {
        if (!hasWritten) pruneIfDue(folder);
        hasWritten = true;
        fs.writeFileSync(temporary, checksum(slot, content, value) + value);
        fs.renameSync(temporary, `${stem(slot)}.entry`);
      } catch (error) {
        debug(`cache not written: ${(error as Error).message}`);
        fs.rm(temporary, { force: true }, () => {});
      }
    },
  };
}
