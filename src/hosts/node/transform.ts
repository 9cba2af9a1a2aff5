// Node's way into the pipeline. It adds what V8's coverage needs when Node itself runs the file.
import { pathToFileURL } from 'node:url';
import { isInNodeModules } from '../../config/files';
import { privately } from '../../isolation';
import type { FileResult, HostModule, ResolveFile } from '../../pipeline/host';
import { currentProject } from '../../pipeline/project';
import type { Steps } from '../../pipeline/steps';
import { transformFile } from '../../pipeline/transform-file';
import { literal } from '../../transform/literals';
import type { ModuleFormat } from '../../transform/types';
import { endingOfMoved, endingOfUnmoved, isMoved } from './coverage/ending';
import { checkReporter, isMeasuringCoverage, padded, paddedLengthFor } from './coverage/measuring';
import { engine } from './engine';
import { formatForNode, type NodeFormat } from './formats';
import { requestFor } from './request';
import { stripTypes } from './strip-types';
import { codeToRun } from './thread/texts';

export type Runnable = FileResult & {
  /** The length that each instance has while coverage is measured. */
  paddedLength: number;
  /** Its types are gone, though Node had given it as TypeScript. */
  isStripped: boolean;
  /** For a copy with a source map of its own: the query under which Node is to keep that. */
  ownName?: string;
  /** The name that keeps every instance of it out of the engine's report, if it must stay out. */
  uncountedName?: string;
};

/** What Node is to run as a file's shared instance. */
export interface SharedInstance {
  source: string;
  format: NodeFormat;
  /** Why it is out of reach, if it is. */
  skipped: string | undefined;
  /** What it was transformed as, if it was. */
  kind: ModuleFormat | undefined;
}

/** A copy with `replace` may outgrow the shared instance, by its map above all. This leaves it room. */
const SURPLUS_FACTOR = 12;

/**
 * Under --experimental-transform-types, Node would compile our tail and put it in its source map.
 * So while coverage is measured the types go first, as they do under any other compiler.
 */
function withoutTypes(module: HostModule): HostModule | undefined {
  const { file, code, dialect } = module;
  if (!isMeasuringCoverage || !dialect?.typescript) return undefined;
  if (process.features.typescript !== 'transform' || isInNodeModules(file)) return undefined;
  try {
    const stripped = stripTypes(code, pathToFileURL(file).href);
    return { ...module, code: stripped.code, dialect: undefined, looksUnchanged: false };
  } catch {
    // Node reports the syntax error.
    return undefined;
  }
}

/** The padded length of a shared instance whose text is `code`. */
function paddedLengthOf(module: HostModule, result: FileResult, code: string): number {
  if (!isMeasuringCoverage) return code.length;

  if (result.skipped !== undefined) {
    const needsRoomForCopies = !result.unparsable && !isInNodeModules(module.file);
    return needsRoomForCopies ? paddedLengthFor(module.code.length, code.length) : code.length;
  }

  // The self-import is spelt one way under `import` and another under `require`.
  const varying = result.format === 'module' ? literal(module.self ?? '').length : 0;
  return paddedLengthFor(module.code.length, code.length - varying);
}

/** For a copy whose text differs from the shared instance's: the length that it must match. */
function* lengthOfShared(module: HostModule, resolve?: ResolveFile): Steps<number | undefined> {
  const isVariant = module.replace || module.ignoreMarks;
  if (!isMeasuringCoverage || !isVariant) return undefined;

  const plain = { ...module, replace: undefined, ignoreMarks: undefined, keepLength: undefined };
  const shared = yield* transformForNode(plain, resolve);
  return shared.paddedLength;
}

export function* transformForNode(given: HostModule, resolve?: ResolveFile): Steps<Runnable> {
  const stripped = withoutTypes(given);
  const module = stripped ?? given;
  const result = yield* transformFile(currentProject(), requestFor(module), resolve);

  const hasMoved = isMoved(result);
  if (result.skipped === undefined) checkReporter(module.file, { hasMoved });

  const sharedLength = yield* lengthOfShared(given, resolve);
  const mayOutgrowShared = sharedLength !== undefined && hasMoved && module.replace;
  const surplus = mayOutgrowShared ? SURPLUS_FACTOR * result.code.length : 0;

  const ending = hasMoved
    ? privately(() => endingOfMoved(module, result, surplus))
    : endingOfUnmoved(result);
  const code = codeToRun(module.file, result) + ending.text;

  return {
    ...result,
    code,
    paddedLength: (sharedLength ?? paddedLengthOf(module, result, code)) + surplus,
    isStripped: stripped !== undefined,
    ownName: ending.ownName,
    uncountedName: engine().coverage?.nameIfUncounted(module, result),
  };
}

/** `format` is the one in which Node gave the module. `ending` stays last. */
export function* transformShared(
  module: HostModule,
  { format, ending, resolve }: { format: NodeFormat; ending?: string; resolve?: ResolveFile },
): Steps<SharedInstance> {
  const runnable = yield* transformForNode(module, resolve);
  const { code, paddedLength, uncountedName } = runnable;
  return {
    source: uncountedName
      ? `${code}\n//# sourceURL=${uncountedName}`
      : padded(module.file, code, paddedLength, ending),
    format: formatForNode(runnable, format),
    skipped: runnable.skipped,
    kind: runnable.skipped === undefined ? runnable.format : undefined,
  };
}
