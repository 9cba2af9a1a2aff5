// What is known of a file with the rest of the pipeline unloaded. Most files of a warm run need no
// more: they are not ours, or the cache has all that they need.
import { hasMisleadingPrototypes } from '../isolation';
import { mayBeBarrel } from './barrels/stars';
import { findEntry, resultOf, slotFor } from './cache/look-up';
import type { FileResult, HostModule, ModuleCode, Untouched } from './host';
import type { Project } from './project';
import { mayHaveMarks } from '../transform/may-have-marks';
import { unreadMarks } from '../warnings';
import { sourceOfBuild } from './original-source';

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

function ifCached(project: Project, module: HostModule): FileResult | undefined {
  const entry = findEntry(slotFor(project, module), module);
  return entry && resultOf(entry, module.code);
}

/**
 * What `transformFile` would give, if it would have nothing to parse, to settle or to warn of.
 * It may run under a test's stubs.
 */
export function knownResult(project: Project, module: HostModule): FileResult | undefined {
  if (hasMisleadingPrototypes()) return undefined;

  const result = ifExcluded(project, module) ?? ifCached(project, module);
  if (!result || result.warnings.length > 0) return undefined;
  return mayBeBarrel(module, result) ? undefined : result;
}

/** Whether a file may publish a name. It rules most out without a parse. */
export function mayPublish(project: Project, file: string, text: string): boolean {
  if (project.whyExcluded(file)) return false;
  if (project.options.unmarked === 'all' || mayHaveMarks(text)) return true;
  const source = sourceOfBuild(file, text);
  return source !== undefined && mayHaveMarks(source.text);
}
