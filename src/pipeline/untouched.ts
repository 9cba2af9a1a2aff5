// The results for a file that is left as it is.
import { mayHaveMarks } from '../transform/may-have-marks';
import { unreadMarks } from '../warnings';
import type { HostModule, ModuleCode } from './host';
import type { Project } from './project';
import type { Untouched } from './results';

/** It gives nothing for a file that is ours. It may run under a test's stubs. */
export function ifExcluded(project: Project, module: HostModule): Untouched | undefined {
  // Whoever ignores the marks has asked for this very file, whatever the options say.
  const skipped = module.ignoreMarks ? undefined : project.whyExcluded(module.file);
  return skipped === undefined ? undefined : { code: module.code, skipped, warnings: [] };
}

/** A file loads as it is, whatever went wrong on our side. If it has marks, their author is told. */
export function afterFailure({ file, code }: ModuleCode, error: unknown): Untouched {
  const cause = (error as Error)?.message;
  const skipped = `expropriate failed on it: ${cause}. If a test has broken a built-in or the module loader for good, load the file before that.`;
  const warnings = mayHaveMarks(code) ? [unreadMarks(file, skipped)] : [];
  return { code, skipped, unparsable: true, warnings };
}
