import { readFileSync } from 'node:fs';

// Taken now, so that a test's stub of `fs.readFileSync` is not what reads sources.
const read = readFileSync;

export const withoutByteOrderMark = (text: string): string =>
  text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;

/** A file's text without its byte-order mark, or nothing if it cannot be read. */
export function readText(file: string): string | undefined {
  try {
    return withoutByteOrderMark(read(file, 'utf8'));
  } catch {
    return undefined;
  }
}

/** For a file that is only searched, so that one which cannot be read has nothing to find. */
export const readTextOrEmpty = (file: string): string => readText(file) ?? '';

export const isInNodeModules = (path: string): boolean => /(?:^|[\\/])node_modules[\\/]/.test(path);
