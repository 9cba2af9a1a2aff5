// Adds to the pipeline what V8's coverage needs when Node itself runs the file.
import { isInNodeModules } from '../../config/files';
import { literal } from '../../transform/text';
import type { ResolveFile } from '../../pipeline/barrels';
import {
  canMendFigures,
  checkReporter,
  isMeasuringCoverage,
  mustUseEval,
  padded,
  paddedLengthFor,
} from './measuring';
import { transformWithBarrels, type FileResult } from '../../pipeline/with-barrels';
import { privately } from '../../pipeline/isolation';
import type { Ready, Request } from '../../pipeline/with-cache';
import { currentProject } from '../../pipeline/project';
import { earlierMap, inlineMapComment, joinsLines, mapToSource } from '../../pipeline/source-maps';
import type { Steps } from '../../pipeline/steps';
import { pathToFileURL } from 'node:url';
import { checksum } from '../../pipeline/checksum';
import { stripTypes } from '../channel/copy-text';
import { nodeRegistry } from '../state';
import { layoutCode, layoutOf } from './layout';
import { OWN_NAME, type MapWithEarlier } from './mend';

export type Runnable = FileResult & {
  /** The length that each instance has while coverage is measured. */
  paddedLength: number;
  /** Its types are gone, though Node had given it as TypeScript. */
  isStripped: boolean;
  /** Node's format for `code`, given the one that it had before. */
  formatForNode<F extends string | undefined>(format: F): F;
  /** For a copy with a source map of its own: the query under which Node is to keep that. */
  ownName?: string;
};

const SURPLUS_FACTOR = 12;
const KINDS = ['module', 'commonjs'] as const;

/** Turns a format of Node's, such as `module-typescript`, into the transform's terms. */
export function describeFormat(
  format: string | null | undefined,
): Pick<Request, 'format' | 'dialect'> {
  return {
    format: KINDS.find((kind) => format?.startsWith(kind)),
    dialect: format?.endsWith('typescript') ? { typescript: true } : undefined,
  };
}

/**
 * Under --experimental-transform-types, Node would compile our tail and put it in its source map.
 * So while coverage is measured the types go first, as they do under any other compiler.
 */
function withoutTypes(request: Request): Request | undefined {
  const { file, code, dialect } = request;
  const isDue =
    isMeasuringCoverage && dialect?.typescript && process.features.typescript === 'transform';
  if (!isDue || isInNodeModules(file)) return undefined;
  try {
    const stripped = stripTypes(code, pathToFileURL(file).href).code;
    return { ...request, code: stripped, dialect: undefined, looksUnchanged: false };
  } catch {
    // Node reports the syntax error.
    return undefined;
  }
}

/** What follows the tail of a file in which characters moved. */
function endingOf(
  { file, code, replace }: Request,
  { map, edits, format }: Ready,
  surplus: number,
): [text: string, hasMap: boolean] {
  const earlier = earlierMap(file, code);
  const layout = canMendFigures ? layoutCode(layoutOf(edits, surplus)) : '';
  if (canMendFigures) nodeRegistry().hooks.hasMoved[0] = 1;
  // Lines are right without a map. A map needs a name of its own, which a require hook that keeps
  // its maps by file name would not know.
  const needsMap =
    earlier && (format === 'module' || (process.sourceMapsEnabled && joinsLines(earlier)));
  if (replace && !needsMap) return [layout, false];
  const ours: MapWithEarlier = mapToSource(file, code, map!, earlier);
  if (canMendFigures) ours.x_expropriate_earlier = earlier ?? null;
  return [layout + inlineMapComment(ours), true];
}

/** The length that the shared instance of a file has, or would have. */
function sharedLengthOf(request: Request, result: FileResult, code: string): number {
  if (!isMeasuringCoverage) return code.length;
  if (result.skipped !== undefined) {
    return result.unparsable || isInNodeModules(request.file)
      ? code.length
      : paddedLengthFor(request.code.length, code.length);
  }
  // The self-import is spelt one way under `import` and another under `require`.
  const varying = result.format === 'module' ? literal(request.self ?? '').length : 0;
  return paddedLengthFor(request.code.length, code.length - varying);
}

export function* transformWithCoverage(given: Request, resolve?: ResolveFile): Steps<Runnable> {
  const stripped = withoutTypes(given);
  const request = stripped ?? given;
  const { replace, ignoreMarks } = request;
  const result = yield* transformWithBarrels(
    currentProject(),
    mustUseEval ? { ...request, useEval: true } : request,
    resolve,
  );
  const hasMoved = result.skipped === undefined && result.map !== undefined;
  if (result.skipped === undefined) checkReporter(request.file, hasMoved);

  const isVariant = isMeasuringCoverage && (replace || ignoreMarks);
  const shared = isVariant
    ? yield* transformWithCoverage(
        { ...given, replace: undefined, ignoreMarks: undefined, keepLength: undefined },
        resolve,
      )
    : undefined;
  // A copy with `replace` may outgrow the shared instance, by its map above all.
  const surplus = shared && hasMoved && replace ? SURPLUS_FACTOR * result.code.length : 0;
  const [ending, hasMap] = hasMoved ? privately(() => endingOf(request, result, surplus)) : [''];
  const code = result.code + ending;
  return {
    ...result,
    code,
    paddedLength: shared ? shared.paddedLength + surplus : sharedLengthOf(request, result, code),
    isStripped: stripped !== undefined,
    formatForNode: (format) =>
      stripped ? (format?.replace('-typescript', '') as typeof format) : format,
    ownName: replace && hasMap ? `${OWN_NAME}=${checksum(...replace)}` : undefined,
  };
}

/** What the hooks last handed to Node for each file, so that no file is transformed twice. */
const handedOver = new Map<string, string>();

export const wasHandedOver = (file: string, code: string): boolean => handedOver.get(file) === code;

/** The text of a file's shared instance. */
export function sharedText(
  file: string,
  { code, paddedLength }: Runnable,
  remember: boolean,
  ending = '',
): string {
  const text = padded(file, code, paddedLength, ending);
  if (remember) handedOver.set(file, text);
  return text;
}
