// The pipeline's entry, which every host calls: is the file ours, its transform, its `export *`,
// and its warnings.
import { createRequire } from 'node:module';
import { debug, warn } from '../config/log';
import { mayHaveMarks } from '../transform/analyse/marks';
import { unreadMarks } from '../warnings';
import { settleBarrel, starOutline } from './barrels';
import { transformCached } from './cached-transform';
import type { HostModule, ModuleCode, ResolveFile } from './host';
import type { Project } from './project';
import type { FileResult, Untouched } from './results';
import type { Steps } from './steps';

export const resolveAsRequire: ResolveFile = (specifier, from) =>
  createRequire(from).resolve(specifier);

function transformIfOurs(project: Project, module: HostModule): FileResult {
  // Whoever ignores the marks has asked for this very file, whatever the options say.
  const excluded = module.ignoreMarks ? undefined : project.whyExcluded(module.file);
  if (excluded) return { code: module.code, skipped: excluded, warnings: [] };
  return transformCached(project, module);
}

/** A file loads as it is, whatever went wrong on our side. If it has marks, their author is told. */
export function afterFailure({ file, code }: ModuleCode, error: unknown): Untouched {
  const cause = (error as Error)?.message;
  const skipped = `expropriate failed on it: ${cause}. If a test has broken a built-in or the module loader for good, load the file before that.`;
  const warnings = mayHaveMarks(code) ? [unreadMarks(file, skipped)] : [];
  return { code, skipped, unparsable: true, warnings };
}

function report(file: string, { warnings, skipped }: FileResult): void {
  warnings.forEach(warn);
  debug(skipped === undefined ? `transformed ${file}` : `skipped ${file}: ${skipped}`);
}

export function* transformFile(
  project: Project,
  module: HostModule,
  resolve = resolveAsRequire,
): Steps<FileResult> {
  let result: FileResult;
  try {
    result = transformIfOurs(project, module);

    // What a barrel needs depends on other files, so it is worked out afresh and never cached.
    const outline = starOutline(module, result);
    if (outline?.stars.length) {
      const barrel = { project, file: module.file, outline, resolve };
      result = yield* settleBarrel(barrel, module, result);
    }
  } catch (error) {
    result = afterFailure(module, error);
  }
  report(module.file, result);
  return result;
}
