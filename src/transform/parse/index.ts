// The first phase: from texts to trees, or to the reason why there are none.
import { unreadMarks } from '../../warnings';
import { withoutCompilerWrapper } from './compiler-wrapper';
import { COMPONENT_FILE, dialectOf } from '../dialect';
import { mayHaveMarks } from '../may-have-marks';
import { parse, parseLeniently, type Parsed } from './parser';
import type { ModuleFormat, Skipped, TransformInput } from '../types';
import { parseComponent } from './components';
import { firstThatParses } from './tree';

export interface Trees {
  /** The code that will run, and the offset at which it ends. */
  output: Parsed;
  end: number;
  /** What the user wrote. It is `output` when nothing compiled it, or it could not be read. */
  origin: Parsed;
  /** Why there is a source that could not be read. */
  whyUnread?: string;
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

function describeFailure(error: unknown): string {
  if (isStackOverflow(error)) return TOO_DEEP;
  // Svelte's message goes on with a link.
  const [message] = (error as Error).message.split('\n');
  return `the parser could not read it: ${message.replace(/\.$/, '')}. If your compiler takes that syntax, see docs/sources.md in expropriate for what is read.`;
}

const isOfNeitherFormat = (parsed: Parsed): boolean =>
  parsed.format === 'commonjs' &&
  !parsed.mentionsCommonJs &&
  !parsed.hidesRequire &&
  parsed.requireCalls.length + parsed.topLevelReturns.length === 0;

function parseCode(input: TransformInput, text: string, format: ModuleFormat | undefined): Parsed {
  const { dialect, source, findPackage } = input;
  if (!dialect) return parse(text, format);

  // What has been changed on its way here is most likely compiled, whatever the file is called.
  const asWritten = (): Parsed => parseLeniently(text, format, dialect, findPackage);
  const mayBeCompiled = dialect.typescript && source !== undefined;
  return mayBeCompiled ? firstThatParses([() => parse(text, format), asWritten]) : asWritten();
}

function parseOutput(input: TransformInput, text: string): Parsed {
  const { file, format, findPackage } = input;
  if (input.isComponentText) return parseComponent({ file, text, findPackage, mayGuess: true });

  const parsed = parseCode(input, text, format);
  const isLeftToHost = !format && isOfNeitherFormat(parsed);
  return isLeftToHost && input.prefersModule ? parseCode(input, text, 'module') : parsed;
}

function parseOrigin(
  { source, findPackage }: TransformInput,
  output: Parsed,
): Pick<Trees, 'origin' | 'whyUnread'> {
  if (!source) return { origin: output };
  const { file, text } = source;
  try {
    if (COMPONENT_FILE.test(file)) return { origin: parseComponent({ file, text, findPackage }) };
    return { origin: parseLeniently(text, undefined, dialectOf(file), findPackage) };
  } catch (error) {
    // Without its marks, a file could open what its author closed.
    if (mayHaveMarks(text)) throw error;
    return { origin: output, whyUnread: describeFailure(error) };
  }
}

export function readTrees(input: TransformInput): Trees | Skipped {
  if (isTooLarge(input.code)) return unreadable(input, 'it is larger than 16 MiB. Split the file.');
  const { text, end } = withoutCompilerWrapper(input.code);
  try {
    const output = parseOutput(input, text);
    return { output, end, ...parseOrigin(input, output) };
  } catch (error) {
    return unreadable(input, describeFailure(error));
  }
}
