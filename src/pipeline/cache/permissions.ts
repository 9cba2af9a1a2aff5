// Entries are run as code, so nobody but their owner may be able to write them.
import fs = require('node:fs');

/** A umask can only take permissions away from these. */
const FILE_MODE = { mode: 0o644 };
export const FOLDER_MODE = { mode: 0o755 };

const WRITABLE_BY_OTHERS = 0o022;

// Taken now, since an entry may be read under a test's stubs.
const { closeSync, fstatSync, openSync, readFileSync } = fs;
const { getuid } = process;

export function isPrivate({ uid, mode }: fs.Stats): boolean {
  // Windows has neither user ids nor these modes.
  if (!getuid) return true;
  return uid === getuid() && (mode & WRITABLE_BY_OTHERS) === 0;
}

/** A file's content, unless it is missing or others could have written it. */
export function readIfPrivate(path: string): Buffer | undefined;
export function readIfPrivate(path: string, encoding: 'utf8'): string | undefined;
export function readIfPrivate(path: string, encoding?: 'utf8'): Buffer | string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    if (isPrivate(fstatSync(descriptor))) return readFileSync(descriptor, encoding);
  } catch {
    // It is a miss.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return undefined;
}

type Write = (path: string, data: string | Buffer, options: typeof FILE_MODE) => void;

/** Writes a file in the cache's own folder. We make no links or folders there, so it leaves those alone. */
export function writeOwnFile(
  path: string,
  data: string | Buffer,
  write: Write = fs.writeFileSync,
): void {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) return;

  // A write would keep the file's mode, and so it would never be read.
  if (stats && !isPrivate(stats)) fs.unlinkSync(path);
  write(path, data, FILE_MODE);
}
