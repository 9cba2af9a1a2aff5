// Entries are run as code, so nobody but their owner may be able to write them.
import fs = require('node:fs');

/** A umask can only take permissions away from these. */
export const FILE_MODE = { mode: 0o644 };
export const FOLDER_MODE = { mode: 0o755 };

const WRITABLE_BY_OTHERS = 0o022;

export function isPrivate({ uid, mode }: fs.Stats): boolean {
  // Windows has neither user ids nor these modes.
  if (!process.getuid) return true;
  return uid === process.getuid() && (mode & WRITABLE_BY_OTHERS) === 0;
}

/** A file's bytes, unless it is missing or others could have written them. Such a file is removed. */
export function readIfPrivate(path: string): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, 'r');
    if (isPrivate(fs.fstatSync(descriptor))) return fs.readFileSync(descriptor);
    fs.rmSync(path);
  } catch {
    // It is a miss.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
  return undefined;
}
