// What a result depends on besides the file and the options: the files behind a barrel, and the map
// and source of a built file. A host that keeps results must know them.
import { isAbsolute } from 'node:path';
import { readTextOrEmpty } from '../config/files';
import { mayHaveMarks } from '../transform/may-have-marks';
import { countStars } from './barrels/stars';
import type { ResolveFile } from './host';
import { filesOfBuild } from './original-source';
import type { Project } from './project';
import { MAP_COMMENT } from './source-maps/read';
import { resolveAsRequire } from './transform-file';

/** Whether a file may have inputs or warnings. Only marks lead to a warning. */
export function mayDependOnMore(file: string): boolean {
  const text = readTextOrEmpty(file);
  return countStars(text) > 0 || text.includes(MAP_COMMENT) || mayHaveMarks(text);
}

/** `inputs` fills as the transform uses `resolve`, which is how it finds every other module. */
export function noteInputs(
  project: Project,
  file: string,
  resolveInHost = resolveAsRequire,
): { resolve: ResolveFile; inputs: Set<string> } {
  const inputs = new Set<string>();

  function noteBuild(built: string): void {
    if (project.whyExcluded(built)) return;
    for (const each of filesOfBuild(built, readTextOrEmpty(built))) inputs.add(each);
  }

  function note(found: string | undefined): string | undefined {
    if (found === undefined || !isAbsolute(found) || inputs.has(found)) return found;
    inputs.add(found);
    noteBuild(found);
    return found;
  }

  function resolve(specifier: string, from: string): ReturnType<ResolveFile> {
    const found = resolveInHost(specifier, from);
    return typeof found === 'object' ? found.then(note) : note(found);
  }

  noteBuild(file);
  return { resolve, inputs };
}
