// Most files of a warm run need no work: they are not ours, or the cache has all that they need.
// This finds those with no built-in that a test can stub, and with the rest of the pipeline unloaded.
import { hasMisleadingPrototypes } from '../isolation';
import { mayBeBarrel } from './barrels/stars';
import { findEntry, resultOf, slotFor } from './cache/look-up';
import type { HostModule } from './host';
import type { Project } from './project';
import type { FileResult } from './results';
import { ifExcluded } from './untouched';

function ifCached(project: Project, module: HostModule): FileResult | undefined {
  const entry = findEntry(slotFor(project, module), module);
  return entry && resultOf(entry, module.code);
}

/** What `transformFile` would give, if it would have nothing to parse, to settle or to warn of. */
export function knownResult(project: Project, module: HostModule): FileResult | undefined {
  if (hasMisleadingPrototypes()) return undefined;

  const result = ifExcluded(project, module) ?? ifCached(project, module);
  if (!result || result.warnings.length > 0) return undefined;
  return mayBeBarrel(module, result) ? undefined : result;
}
