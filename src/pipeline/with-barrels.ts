// Adds to the cached transform what depends on other files: whether this one is ours, and its
// `export *`. It prints the warnings. Every host calls this.
import { createRequire } from 'node:module';
import { isInNodeModules } from '../config/files';
import { debug, warn } from '../config/log';
import type { Outline } from '../transform/types';
import { settlingExports, wouldHide, type Barrel, type ResolveFile } from './barrels';
import { outlineOnly, transformWithCache, type CachedResult, type Request } from './with-cache';
import type { Project } from './project';
import type { Steps } from './steps';
import { countStars, outlineOnDisk } from './on-disk';
import { mayHaveMarks } from '../transform/analyse/marks';
import { unreadMarks } from '../warnings';

/** With `skipped` set, `code` is the input, plus at most what settles a barrel. */
export type FileResult = CachedResult & { code: string };

const resolveAsRequire: ResolveFile = (specifier, from) => createRequire(from).resolve(specifier);

/** esbuild's `export *` copies hidden properties too, and the first one of a name wins. */
const ESBUILD_STAR = '__reExport(';
const ESBUILD_NAMES = /(?<=var __getOwnPropNames ?= ?Object\.)getOwnPropertyNames/;

/** The outline of a file that has `export *`, whether it is ours or not. */
function starOutline(request: Request, cached: CachedResult): Outline | undefined {
  const { file, code } = request;
  if (cached.skipped === undefined && cached.format === 'module') {
    return cached.hasStars ? cached.outline() : undefined;
  }
  if (cached.skipped !== undefined && (cached.unparsable || isInNodeModules(file))) {
    return undefined;
  }
  if (code.includes(ESBUILD_STAR)) return outlineOnDisk(file);
  const mayBeBarrel =
    cached.skipped !== undefined && code.includes('export') && countStars(code) > 1;
  return mayBeBarrel ? outlineOnly(request) : undefined;
}

const withCode = (cached: CachedResult, { code }: Request): FileResult =>
  cached.skipped === undefined ? cached : { ...cached, code };

function* careForStars(barrel: Barrel, request: Request, first: CachedResult): Steps<FileResult> {
  const isEsbuildCommonJs = request.code.includes(ESBUILD_STAR) && request.format !== 'module';
  const own = first.skipped === undefined && !isEsbuildCommonJs ? first.published : [];
  const starExports = yield* wouldHide(barrel, own);
  const cached =
    starExports.length > 0
      ? transformWithCache(barrel.project, { ...request, starExports })
      : first;
  const { code } = withCode(cached, request);
  const settling = yield* settlingExports(barrel);
  if (!settling || !isEsbuildCommonJs) return { ...cached, code: code + settling };
  return { ...cached, code: code.replace(ESBUILD_NAMES, (name) => 'keys'.padEnd(name.length)) };
}

function* transformOrThrow(
  project: Project,
  request: Request,
  resolve: ResolveFile,
): Steps<FileResult> {
  const { file } = request;
  const excluded = request.ignoreMarks ? undefined : project.whyExcluded(file);
  const cached: CachedResult = excluded
    ? { skipped: excluded, warnings: [] }
    : transformWithCache(project, request);
  const outline = starOutline(request, cached);
  return outline?.stars.length
    ? yield* careForStars({ project, file, outline, resolve }, request, cached)
    : withCode(cached, request);
}

/** A file loads as it is, whatever went wrong on our side. If it has marks, their author is told. */
export function untouched({ file, code }: Request, error: unknown): FileResult {
  const skipped = `expropriate failed on it: ${(error as Error)?.message}. If a test has broken a built-in or the module loader for good, load the file before that.`;
  return {
    code,
    skipped,
    unparsable: true,
    warnings: mayHaveMarks(code) ? [unreadMarks(file, skipped)] : [],
  };
}

export function* transformWithBarrels(
  project: Project,
  request: Request,
  resolve = resolveAsRequire,
): Steps<FileResult> {
  const { file } = request;
  let result: FileResult;
  try {
    result = yield* transformOrThrow(project, request, resolve);
  } catch (error) {
    result = untouched(request, error);
  }
  result.warnings.forEach(warn);
  debug(
    result.skipped === undefined ? `transformed ${file}` : `skipped ${file}: ${result.skipped}`,
  );
  return result;
}
