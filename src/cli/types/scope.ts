// Decides what `types` describes for one package.
import { dirname, join } from 'node:path';
import { readText, readTextOrEmpty } from '../../config/files';
import { COMPONENT_FILE } from '../../transform/dialect';
import { includesFolder } from './supporting-files';
import { DEFAULT_FOLDER } from './generated-names';
import { includeHint, noTsconfigHint, otherProjectHint } from './hints';
import { shortPath } from '../output';
import { programFiles } from './program-files';
import { DECLARATION_FILE, isInside, type Listing } from '../source-files';
import { checkerOfTests, otherTsconfigs, packageOf, type Tsconfig } from './tsconfigs';
import type { Project } from '../../pipeline/project';
import { mayHaveMarks } from '../../transform/may-have-marks';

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
  includers: Tsconfig[];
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
    const hasTypes = configs.some((each) => includesFolder(each, out));
    return checker && !hasTypes ? otherProjectHint(checker, out) : [];
  });
}

/**
 * The description of scripts/seed.ts imports that file, and so would bring it into a check that
 * includes only src/. So only the sources that are checked already get one.
 */
export function scopeOf(
  { root, out, listing }: Package,
  main: Tsconfig[],
  { isNamed }: { isNamed: boolean },
): Scope {
  const isOwn = ({ file }: Tsconfig): boolean => packageOf(dirname(file)) === packageOf(root);
  const includesOut = (config: Tsconfig): boolean => includesFolder(config, out);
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
  const includers = candidates.filter(includesOut);
  const checker = checkerOfTests(candidates.filter(isOwn), files);
  if (includers.length === 0 && !checker) {
    if (main.length === 0) {
      const hint = others.some(includesOut) ? undefined : noTsconfigHint(root, out);
      return { has: (file) => !COMPONENT_FILE.test(file), ofSiblings: [], includers, hint };
    }
    const hint = `${shortPath(main[0].file)} lists no sources. Name the tsconfig that does with --project.`;
    return { has: () => false, ofSiblings: [], includers, isEmpty: true, hint };
  }

  const checkers = includers.length > 0 ? includers : [checker!];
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
    includers,
    hint: all.some(includesOut) ? undefined : includeHint(checker!, all, root, out),
  };
}

/**
 * Only a framework's own checker can read a component, and none offers a way to add to its exports.
 * This names each one that has a mark, since an import of its tag will not compile.
 */
export function noteOfComponents(project: Project, { root, listing }: Package): string | undefined {
  const isOwn = (file: string): boolean => packageOf(dirname(file)) === packageOf(root);
  const components = listing.sources.filter(
    (file) => COMPONENT_FILE.test(file) && isOwn(file) && !project.whyExcluded(file),
  );
  if (components.length === 0) return undefined;

  const marked = components.filter((file) => mayHaveMarks(readTextOrEmpty(file)));
  const named = marked.length > 0 ? marked : components.slice(0, 1);
  const others = components.length - named.length;
  const list = named.map(shortPath).join(', ') + (others > 0 ? ` and ${others} more` : '');
  return `Components are skipped: ${list}. Reach their private names through the handle, where they are untyped.`;
}
