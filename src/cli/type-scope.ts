// Decides what `types` describes for one package.
import { dirname, join } from 'node:path';
import type { Project } from '../pipeline/project';
import { COMPONENT_FILE } from '../transform/dialect';
import { generatedFiles } from './generated-names';
import { includeHint } from './include-hint';
import { shortPath } from './output';
import { programFiles } from './program-files';
import { findSources } from './source-files';
import { checkerOfTests, otherTsconfigs, packageOf, type Tsconfig } from './tsconfigs';

export interface Scope {
  has(file: string): boolean;
  /** Its tsconfig only references others. */
  isEmpty?: boolean;
  /** While no tsconfig includes the folder, or lists a source. */
  hint?: string;
}

/** A description brings its source into the check, so only sources that are there already get one. */
export function scopeOf(project: Project, out: string, main: Tsconfig[], isNamed: boolean): Scope {
  const { root } = project;
  const own = main.filter(({ file }) => packageOf(dirname(file)) === packageOf(root));
  const others = otherTsconfigs(root, own);
  // Tests lead to sources, so those that the options leave out are followed too.
  const files = findSources({ root, whyExcluded: () => undefined }, [], out).files.filter(
    (file) => !COMPONENT_FILE.test(file),
  );
  const holdsFolder = (config: Tsconfig): boolean =>
    ['a.ts', 'src/a.ts'].some((name) =>
      config.lists(generatedFiles(root, out, join(root, name)).names),
    );
  // One with no `include` that nothing references is a base for others.
  const candidates = isNamed ? own : [...own, ...others.filter(({ settings }) => settings.include)];
  const holders = candidates.filter(holdsFolder);
  const checker = checkerOfTests(candidates, files);
  if (holders.length === 0 && !checker) {
    return own.length > 0
      ? {
          has: () => false,
          isEmpty: true,
          hint: `${shortPath(own[0].file)} lists no sources. Name the tsconfig that does with --project.`,
        }
      : { has: (file) => !COMPONENT_FILE.test(file) };
  }

  const programs = (holders.length > 0 ? holders : [checker!]).map((each) =>
    programFiles(each, files),
  );
  const all = [...own, ...others];
  return {
    has: (file) => programs.some((program) => program.has(file)),
    hint: all.some(holdsFolder) ? undefined : includeHint(checker!, all, root, out),
  };
}
