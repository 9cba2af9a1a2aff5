import { relative } from 'node:path';
import { toPosix } from '../config/paths';
import { withShortPaths } from '../messages/short-paths';

export const enum Exit {
  Ok = 0,
  /** A file is missing, unreadable, badly marked or out of date. */
  Problem = 1,
  Usage = 2,
}

export class UsageError extends Error {}

const PROGRESS_AFTER_MS = 300;
let isProgressShown = false;

function clearProgress(): void {
  if (isProgressShown) process.stderr.write('\r\x1b[K');
  isProgressShown = false;
}

export function complain(message: string): void {
  clearProgress();
  process.stderr.write(`expropriate: ${withShortPaths(message.split('\n')[0])}\n`);
}

/** A path from the working directory, with forward slashes on every system. */
export const shortPath = (file: string): string => toPosix(relative(process.cwd(), file));

/** Maps over files. A long run counts them on a terminal, and prints nothing extra when piped. */
export function withProgress<T>(files: string[], work: (file: string) => T): T[] {
  let next = Date.now() + PROGRESS_AFTER_MS;
  try {
    return files.map((file, done) => {
      if (process.stderr.isTTY && Date.now() >= next) {
        process.stderr.write(`\r\x1b[K${done} of ${files.length} files`);
        isProgressShown = true;
        next = Date.now() + 100;
      }
      return work(file);
    });
  } finally {
    clearProgress();
  }
}
