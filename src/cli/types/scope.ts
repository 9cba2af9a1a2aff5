// Decides what `types` describes for one package.
import { dirname, join } from 'node:path';
import { readText } from '../../config/files';
import { COMPONENT_FILE } from '../../transform/dialect';
import { holdsFolder } from './supporting-files';
import { DEFAULT_FOLDER } from './generated-names';
import { includeHint, noTsconfigHint, otherProjectHint } from './hints';
import { shortPath } from '../output';
import { programFiles } from './program-files';
import { DECLARATION_FILE, isInside, type Listing } from '../source-files';
import { checkerOfTests, otherTsconfigs, packageOf, type Tsconfig } from './tsconfigs';

export interface Package {
  root: string;
  /** The folder of its generated types. */
  out: string;
  listing: Listing;
}

export interface Scope {
  has(file: string): boolean;
  /** The sources of other packages that its tsconfig takes in, and so checks as its own. */
  ofSiblings: string[];
  /** The tsconfigs that include its folder of generated types. */
  holders: Tsconfig[];
  /** Its tsconfig only references others. */
  isEmpty?: boolean;
  /** While no tsconfig includes the folder, or lists a source. */
  hint?: string;
  /** For each other tsconfig that needs types of its own. It reads their sources. */
  hintsOfOthers?(): string[];
}

function hintsOfOthers(candidates: Tsconfig[], undescribed: string[]): string[] {
  const left = undescribed.filter((file) => candidates.some((each) => each.lists(file)));
  const folderOf = ({ file }: Tsconfig): string => join(dirname(file), DEFAULT_FOLDER);
  const byFolder = new Map<string, Tsconfig[]>();
  for (const each of candidates) {
    byFolder.set(folderOf(each), [...(byFolder.get(folderOf(each)) ?? []), each]);
  }

  const users = left.filter((file) => readText(file)?.includes('expropriate'));
  return [...byFolder].flatMap(([out, configs]) => {
    const isUsed = configs.some((each) => users.some(each.lists));
    const checker = isUsed ? checkerOfTests(configs, left) : undefined;
    const hasTypes = configs.some((each) => holdsFolder(each, out));
    return checker && !hasTypes ? otherProjectHint(checker, out) : [];
  });
}

/** A description brings its source into the check, so only sources that are there already get one. */
export function scopeOf(
  { root, out, listing }: Package,
  main: Tsconfig[],
  { isNamed }: { isNamed: boolean },
): Scope {
  const isOwn = ({ file }: Tsconfig): boolean => packageOf(dirname(file)) === packageOf(root);
  const holds = (config: Tsconfig): boolean => holdsFolder(config, out);
  const otherFiles = listing.otherFiles.filter((file) => file !== join(out, 'tsconfig.json'));
  const others = otherTsconfigs(otherFiles, main);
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
    if (main.length === 0) {
      const hint = others.some(holds) ? undefined : noTsconfigHint(root, out);
      return { has: (file) => !COMPONENT_FILE.test(file), ofSiblings: [], holders, hint };
    }
    const hint = `${shortPath(main[0].file)} lists no sources. Name the tsconfig that does with --project.`;
    return { has: () => false, ofSiblings: [], holders, isEmpty: true, hint };
  }

  const checkers = holders.length > 0 ? holders : [checker!];
  const declarations = listing.otherFiles.filter(
    (file) => DECLARATION_FILE.test(file) && !isInside(out, file),
  );
  const programs = checkers.map((each) => programFiles(each, [...files, ...declarations]));

  // A package that is referenced is checked by its declarations, and not by its sources.
  const isOfSibling = (file: string): boolean =>
    !isInside(root, file) && !DECLARATION_FILE.test(file);
  const hasReferences = checkers.some(({ settings }) => settings.references?.length);
  const reached = hasReferences ? [] : programs.flatMap((program) => [...program]);

  const all = [...main, ...others];
  const has = (file: string): boolean => programs.some((program) => program.has(file));
  const isInOtherFolder = ({ file }: Tsconfig): boolean =>
    dirname(file) !== root && checkers.every((each) => dirname(each.file) !== dirname(file));
  const inOtherFolders = candidates.filter(isOwn).filter(isInOtherFolder);
  const undescribed = files.filter((file) => !has(file));
  return {
    has,
    hintsOfOthers: () => hintsOfOthers(inOtherFolders, undescribed),
    ofSiblings: [...new Set(reached.filter(isOfSibling))],
    holders,
    hint: all.some(holds) ? undefined : includeHint(checker!, all, root, out),
  };
}
