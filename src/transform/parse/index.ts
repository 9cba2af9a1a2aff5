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

const isTooLarge = (text: string): boolean =>
  text.length > MAX_BYTES ||
  (text.length * 3 > MAX_BYTES && new TextEncoder().encode(text).length > MAX_BYTES);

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

const parseSource = ({ file, text }: NonNullable<TransformInput['source']>): Parsed =>
  COMPONENT_FILE.test(file)
    ? parseComponent(text, file)
    : parseLeniently(text, undefined, dialectOf(file));

export function readTrees(input: TransformInput): Trees | Skipped {
  const { code, source, format, dialect, prefersModule } = input;
  if (isTooLarge(code)) return unreadable(input, 'it is larger than 16 MiB. Split the file.');
  const { text, end } = withoutCompilerWrapper(code);
  let output: Parsed;
  try {
    const read = (as: typeof format): Parsed =>
      dialect ? parseLeniently(text, as, dialect) : parse(text, as);
    output = input.isComponentText ? parseComponent(text, input.file) : read(format);
    if (prefersModule && !format && isOfNeitherFormat(output)) output = read('module');
  } catch (error) {
    return unreadable(input, describeFailure(error));
  }
  try {
    const origin = source ? parseSource(source) : output;
    return { output, end, origin };
  } catch (error) {
    // Without its marks, a file could open what its author closed.
    if (mayHaveMarks(source!.text)) return unreadable(input, describeFailure(error));
    return { output, end, origin: output };
  }
}
