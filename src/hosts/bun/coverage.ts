// Bun reads no source map from a plugin and has no comment that hides a line, so its figures count the tail.
import { warn } from '../../config/log';
import { inexactCoverage } from '../../warnings';

const WHY =
  'Bun counts generated code: one more covered line in each file, and a function for each global in intrusive mode and each import that is a JSX tag.';

const { codeCoverageForFile } = require('bun:jsc') as {
  codeCoverageForFile(file: string, ignoreSourceMap: boolean): string;
};

let hasWarned = false;

/** Bun does not show its flags to a preload. But it has figures for a file that has run only if it measures. */
export function warnIfMeasured(file: string): void {
  if (hasWarned) return;
  try {
    codeCoverageForFile(file, true);
  } catch {
    return;
  }
  hasWarned = true;
  warn(inexactCoverage('this project', WHY));
}
