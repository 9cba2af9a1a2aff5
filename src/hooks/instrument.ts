// Decides what happens to one file, in any host, and says so.
import { createRequire } from 'node:module';
import { isInNodeModules } from '../config/files';
import { debug, warn } from '../config/log';
import type { Outline } from '../transform/types';
import type { Barrel, ResolveFile } from './barrels';
import { outlineOnly, prepare, type Prepared, type Request } from './prepare';
import type { Project } from './project';
import type { Steps } from './steps';
import { countStars, outlineOnDisk } from './survey';

/** With `skipped` set, `code` is the input, plus at most what settles a barrel. */
export type Instrumented = Prepared & { code: string };

const resolveAsRequire: ResolveFile = (specifier, from) => createRequire(from).resolve(specifier);

const barrels = (): typeof import('./barrels') => require('./barrels');

/** esbuild's `export *` copies hidden properties too, and the first one of a name wins. */
const ESBUILD_STAR = '__reExport(';
const ESBUILD_NAMES = /(?<=var __getOwnPropNames ?= ?Object\.)getOwnPropertyNames/;

/** The outline of a file that has `export *`, whether it is ours or not. */
function starOutline(request: Request, prepared: Prepared): Outline | undefined {
  const { file, code } = request;
  if (prepared.skipped === undefined && prepared.format === 'module') {
    return prepared.hasStars ? prepared.outline() : undefined;
  }
  if (prepared.skipped !== undefined && (prepared.unparsable || isInNodeModules(file))) {
    return undefined;
  }
  if (code.includes(ESBUILD_STAR)) return outlineOnDisk(file);
  const mayBeBarrel =
    prepared.skipped !== undefined && code.includes('export') && countStars(code) > 1;
  return mayBeBarrel ? outlineOnly(request) : undefined;
}

const withCode = (prepared: Prepared, { code }: Request): Instrumented =>
  prepared.skipped === undefined ? prepared : { ...prepared, code };

function* careForStars(barrel: Barrel, request: Request, first: Prepared): Steps<Instrumented> {
  const isEsbuildCommonJs = request.code.includes(ESBUILD_STAR) && request.format !== 'module';
  const own = first.skipped === undefined && !isEsbuildCommonJs ? first.published : [];
  const starExports = yield* barrels().wouldHide(barrel, own);
  const prepared =
    starExports.length > 0 ? prepare(barrel.project, { ...request, starExports }) : first;
  const { code } = withCode(prepared, request);
  const settling = yield* barrels().settlingExports(barrel);
  if (!settling || !isEsbuildCommonJs) return { ...prepared, code: code + settling };
  return { ...prepared, code: code.replace(ESBUILD_NAMES, (name) => 'keys'.padEnd(name.length)) };
}

export function* instrument(
  project: Project,
  request: Request,
  resolve: ResolveFile = resolveAsRequire,
): Steps<Instrumented> {
  const { file } = request;
  const excluded = request.ignoreMarks ? undefined : project.whyExcluded(file);
  const prepared: Prepared = excluded
    ? { skipped: excluded, warnings: [] }
    : prepare(project, request);
  const outline = starOutline(request, prepared);
  const result = outline?.stars.length
    ? yield* careForStars({ project, file, outline, resolve }, request, prepared)
    : withCode(prepared, request);
  result.warnings.forEach(warn);
  debug(
    result.skipped === undefined ? `transformed ${file}` : `skipped ${file}: ${result.skipped}`,
  );
  return result;
}
