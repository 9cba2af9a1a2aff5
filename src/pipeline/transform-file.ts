// The pipeline's entry, which every host calls: is the file ours, its transform, its `export *`,
// and its warnings.
import { createRequire } from 'node:module';
import { debug } from '../config/debug';
import { warn } from '../config/log';
import { settleBarrel, starOutline } from './barrels';
import { transformCached } from './cached-transform';
import type { FileResult, HostModule, ResolveFile } from './host';
import type { Project } from './project';
import type { Steps } from './steps';
import { afterFailure, ifExcluded } from './known-result';

export const resolveAsRequire: ResolveFile = (specifier, from) =>
  createRequire(from).resolve(specifier);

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
    result = ifExcluded(project, module) ?? transformCached(project, module);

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
