// Entries are run as code, so nobody but their owner may be able to write them.
import fs = require('node:fs');

/** A umask can only take permissions away from these. */
export const FILE_MODE = { mode: 0o644 };
export const FOLDER_MODE = { mode: 0o755 };

const WRITABLE_BY_OTHERS = 0o022;

// Taken now, since an entry may be read under a test's stubs.
const { closeSync, fstatSync, openSync, readFileSync, unlinkSync } = fs;
const { getuid } = process;

export function isPrivate({ uid, mode }: fs.Stats): boolean {
  // Windows has neither user ids nor these modes.
  if (!getuid) return true;
  return uid === getuid() && (mode & WRITABLE_BY_OTHERS) === 0;
}

/** A file's content, unless it is missing or others could have written it. Such a file is removed. */
export function readIfPrivate(path: string): Buffer | undefined;
export function readIfPrivate(path: string, encoding: 'utf8'): string | undefined;
export function readIfPrivate(path: string, encoding?: 'utf8'): Buffer | string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    if (isPrivate(fstatSync(descriptor))) return readFileSync(descriptor, encoding);
    unlinkSync(path);
  } catch {
    // It is a miss.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return undefined;
}
