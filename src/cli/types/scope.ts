// Decides what `types` describes for one package.
import { dirname, join } from 'node:path';
import { COMPONENT_FILE } from '../../transform/dialect';
import { generatedFiles } from './generated-names';
import { includeHint } from './include-hint';
import { shortPath } from '../output';
import { programFiles } from './program-files';
import { isInside, type Listing } from '../source-files';
import { checkerOfTests, otherTsconfigs, packageOf, type Tsconfig } from './tsconfigs';

export interface Package {
  root: string;
  /** The folder of its generated types. */
  out: string;
  listing: Listing;
}

export interface Scope {
  has(file: string): boolean;
  /** Its tsconfig only references others. */
  isEmpty?: boolean;
  /** While no tsconfig includes the folder, or lists a source. */
  hint?: string;
}

export const holdsFolder = (config: Tsconfig, root: string, out: string): boolean =>
  ['a.ts', 'src/a.ts'].some((name) =>
    config.lists(generatedFiles(root, out, join(root, name)).names),
  );

/** A description brings its source into the check, so only sources that are there already get one. */
export function scopeOf(
  { root, out, listing }: Package,
  main: Tsconfig[],
  { isNamed }: { isNamed: boolean },
): Scope {
  const isOwn = ({ file }: Tsconfig): boolean => packageOf(dirname(file)) === packageOf(root);
  const holds = (config: Tsconfig): boolean => holdsFolder(config, root, out);
  const others = otherTsconfigs(listing.otherFiles, main);
  // Tests lead to sources, so those that the options leave out are followed too.
  const files = listing.sources.filter(
    (file) => !isInside(out, file) && !COMPONENT_FILE.test(file),
  );
  // One with no `include` that nothing references is a base for others.
  const candidates = isNamed
    ? main
    : [...main, ...others.filter(({ settings }) => settings.include)];
  const holders = candidates.filter(holds);
  const checker = checkerOfTests(candidates.filter(isOwn), files);
  if (holders.length === 0 && !checker) {
    if (main.length === 0) return { has: (file) => !COMPONENT_FILE.test(file) };
    const hint = `${shortPath(main[0].file)} lists no sources. Name the tsconfig that does with --project.`;
    return { has: () => false, isEmpty: true, hint };
  }

  const programs = (holders.length > 0 ? holders : [checker!]).map((each) =>
    programFiles(each, files),
  );
  const all = [...main, ...others];
  return {
    has: (file) => programs.some((program) => program.has(file)),
    hint: all.some(holds) ? undefined : includeHint(checker!, all, root, out),
  };
}
