import { readFileSync } from 'node:fs';
import { exec, includes, slice } from '../shared/captured';

// Taken now, so that a test's stub of `fs.readFileSync` is not what reads sources.
const read = readFileSync;

// As a literal it would make V8 keep all of the built file at two bytes a character.
const BYTE_ORDER_MARK = String.fromCharCode(0xfeff);

export const withoutByteOrderMark = (text: string): string =>
  text[0] === BYTE_ORDER_MARK ? slice(text, 1) : text;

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

const NODE_MODULES = /(?:^|[\\/])node_modules[\\/]/;

export const isInNodeModules = (path: string): boolean =>
  includes(path, 'node_modules') && exec(NODE_MODULES, path) !== null;
