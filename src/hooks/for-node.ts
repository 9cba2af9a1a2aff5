// Makes a file ready for Node itself to run, with V8's coverage in mind.
import { isInNodeModules } from '../config/files';
import { literal } from '../transform/text';
import type { ResolveFile } from './barrels';
import { checkReporter, isMeasuringCoverage, mustUseEval, padded, roomFor } from './coverage';
import { instrument, type Instrumented } from './instrument';
import { privately } from './isolation';
import type { Request } from './prepare';
import { currentProject } from './project';
import { inlineMapComment, mapToSource } from './source-maps';
import type { Steps } from './steps';

export type Runnable = Instrumented & {
  /** The length that each instance has while coverage is measured. */
  room: number;
};

/** Turns a format of Node's, such as `module-typescript`, into the transform's terms. */
export function describeFormat(
  format: string | null | undefined,
): Pick<Request, 'format' | 'dialect'> {
  const [kind] = /^(?:module|commonjs)/.exec(format ?? '') ?? [];
  return {
    format: kind as Request['format'],
    dialect: format?.endsWith('typescript') ? { typescript: true } : undefined,
  };
}

function mapComment({ file, code }: Request, result: Instrumented): string {
  if (result.skipped !== undefined) return '';
  checkReporter(file, result.map !== undefined);
  if (!result.map) return '';
  return privately(() => inlineMapComment(mapToSource(file, code, result.map!)));
}

export function* forNode(request: Request, resolve?: ResolveFile): Steps<Runnable> {
  const result = yield* instrument(currentProject(), { ...request, useEval: mustUseEval }, resolve);
  const code = result.code + mapComment(request, result);
  const isModule = result.skipped === undefined && result.format === 'module';
  // The self-import is spelt one way under `import` and another under `require`.
  const varying = isModule && isMeasuringCoverage ? literal(request.self ?? '').length : 0;
  const staysAsItIs =
    result.skipped !== undefined && (result.unparsable || isInNodeModules(request.file));
  return {
    ...result,
    code,
    room: staysAsItIs ? code.length : roomFor(request.code.length, code.length - varying),
  };
}

/** What the hooks last handed to Node for each file, so that no file is transformed twice. */
const handedOver = new Map<string, string>();

export const wasHandedOver = (file: string, code: string): boolean => handedOver.get(file) === code;

/** The text of a file's shared instance. */
export function sharedText(file: string, { code, room }: Runnable, remember: boolean): string {
  const text = padded(file, code, room);
  if (remember) handedOver.set(file, text);
  return text;
}
