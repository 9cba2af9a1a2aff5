// Tells most files from barrels without a parse. It may run under a test's stubs.
import { exec, includes } from '../../shared/captured';
import { isInNodeModules } from '../../config/files';
import type { FileResult, ModuleCode } from '../host';

/** What esbuild compiles `export *` to. It copies hidden properties too, and the first of a name wins. */
export const ESBUILD_STAR = '__reExport(';

/** It may count too many, as in a comment. It only decides whether a parse is worth its time. */
export function countStars(code: string): number {
  if (!includes(code, 'export')) return 0;

  const star = /\bexport\s*(?:\/\*[^]*?\*\/\s*)*\*/g;
  let count = 0;
  while (exec(star, code)) count++;
  return count;
}

/** Whether the file may pass on names that collide. */
export function mayBeBarrel({ file, code }: ModuleCode, result: FileResult): boolean {
  if (result.skipped === undefined) {
    return result.format === 'module' ? result.hasStars : includes(code, ESBUILD_STAR);
  }
  if (result.unparsable || isInNodeModules(file)) return false;
  // It publishes nothing itself, so only two of its stars can collide.
  return includes(code, ESBUILD_STAR) || countStars(code) > 1;
}
