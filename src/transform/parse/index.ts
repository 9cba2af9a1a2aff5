// The first phase: from texts to trees, or to the reason why there are none.
import { unreadMarks } from '../../warnings';
import { withoutCompilerWrapper } from './compiler-wrapper';
import { COMPONENT_FILE, dialectOf } from '../dialect';
import { mayHaveMarks } from '../analyse/marks';
import { parse, parseLeniently, type Parsed } from './parser';
import type { Skipped, TransformInput } from '../types';
import { parseComponent } from './component';

export interface Trees {
  /** The code that will run, and the offset at which it ends. */
  output: Parsed;
  end: number;
  /** What the user wrote. It is `output` when nothing compiled it. */
  origin: Parsed;
}

const MAX_BYTES = 16 * 1024 * 1024;

function isTooLarge(text: string): boolean {
  if (text.length > MAX_BYTES) return true;
  // A character takes at most three bytes, so most texts need not be encoded.
  return text.length * 3 > MAX_BYTES && new TextEncoder().encode(text).length > MAX_BYTES;
}

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error && /Not enough stack space|Maximum call stack/.test(error.message);

export const TOO_DEEP =
  'it is nested too deeply for the parser. Move the deep data to a JSON file.';

/** A file that cannot be read loads as it is. If it has marks, their author is told. */
export function unreadable(input: TransformInput, why: string): Skipped {
  const { file, text } = input.source ?? { file: input.file, text: input.code };
  return {
    skipped: why,
    unparsable: true,
    warnings: mayHaveMarks(text) ? [unreadMarks(file, why)] : [],
  };
}

const describeFailure = (error: unknown): string =>
  isStackOverflow(error)
    ? TOO_DEEP
    : `the parser could not read it: ${(error as Error).message}. If that syntax is valid, update acorn or compile the file first.`;

const isOfNeitherFormat = (parsed: Parsed): boolean =>
  parsed.format === 'commonjs' &&
  !parsed.mentionsCommonJs &&
  !parsed.hidesRequire &&
  parsed.requireCalls.length + parsed.topLevelReturns.length === 0;

function parseOutput(input: TransformInput, text: string): Parsed {
  const { format, dialect } = input;
  const parseAs = (as: typeof format): Parsed =>
    dialect ? parseLeniently(text, as, dialect) : parse(text, as);

  const parsed = input.isComponentText ? parseComponent(text, input.file) : parseAs(format);
  const isLeftToHost = !format && isOfNeitherFormat(parsed);
  return isLeftToHost && input.prefersModule ? parseAs('module') : parsed;
}

/** It gives nothing if there is no other source, or one that we can do without. */
function parseOrigin({ source }: TransformInput): Parsed | undefined {
  if (!source) return undefined;
  const { file, text } = source;
  try {
    if (COMPONENT_FILE.test(file)) return parseComponent(text, file);
    return parseLeniently(text, undefined, dialectOf(file));
  } catch (error) {
    // Without its marks, a file could open what its author closed.
    if (mayHaveMarks(text)) throw error;
    return undefined;
  }
}

export function readTrees(input: TransformInput): Trees | Skipped {
  if (isTooLarge(input.code)) return unreadable(input, 'it is larger than 16 MiB. Split the file.');
  const { text, end } = withoutCompilerWrapper(input.code);
  try {
    const output = parseOutput(input, text);
    return { output, end, origin: parseOrigin(input) ?? output };
  } catch (error) {
    return unreadable(input, describeFailure(error));
  }
}
