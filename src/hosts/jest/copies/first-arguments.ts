import { readFirstArguments } from '../../../pipeline/lazy-transform';
import { dialectOf } from '../../../transform/dialect';

/** Each text in a file that may be the specifier of a `load`. */
export const firstArgumentsIn = (file: string, code: string): string[] =>
  readFirstArguments({ file, code, dialect: dialectOf(file) }).filter((text) => /^\S+$/.test(text));
