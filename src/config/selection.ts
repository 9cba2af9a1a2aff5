// Which files are ours.
import { realpathSync } from 'node:fs';
import nodePath = require('node:path');
import { withBuiltins } from '../isolation';
import { isInNodeModules } from './files';
import type { Config } from './options';
import { isOwnFile } from './own-files';
import { packageNameIn } from './paths';

export type Matcher = (path: string) => boolean;
export type GlobCompiler = (glob: string) => Matcher;
type PathApi = Pick<typeof nodePath, 'relative' | 'sep' | 'join' | 'dirname'>;

/** Its functions may be called under a test's stubs. */
export interface Selection {
  /** Why a file is left alone and how to change that, or nothing if it is ours. */
  whyExcluded(file: string): string | undefined;
  isIntrusive(file: string): boolean;
}

const NODE_MODULES = 'node_modules/';

export const compileGlob: GlobCompiler = (glob) =>
  (require('picomatch') as typeof import('picomatch'))(glob, { dot: true, windows: false });

/** A pattern with no wildcard names a file, or a folder and all in it. It needs no glob library. */
function matcherOf(pattern: string, compile: GlobCompiler): Matcher {
  const folder = pattern.replace(/\/(?:\*\*(?:\/\*)?)?$/, '');
  if (folder === '.') return (path) => !path.startsWith('../');
  const byName: Matcher = (path) => path === folder || path.startsWith(`${folder}/`);
  if (!/[*?[\]{}()]/.test(folder)) return byName;
  const byGlob = compile(pattern);
  return (path) => byName(path) || byGlob(path);
}

/** Where a package that is a link, as in a workspace, really is. */
function linkedFolder(root: string, name: string, path: PathApi): string | undefined {
  try {
    const folder = realpathSync(path.join(root, 'node_modules', name));
    return isInNodeModules(folder) ? undefined : folder;
  } catch {
    return undefined;
  }
}

/** What the patterns of one project are matched with. */
interface Context {
  root: string;
  compile: GlobCompiler;
  path: PathApi;
}

/**
 * `include` widens what is ours. `exclude` and `intrusive` only narrow it, and so may reach further:
 * in them, a pattern that starts with `**` also matches ../shared/cart.js, outside the root.
 */
type Purpose = 'widens' | 'narrows';

const posixRelative = ({ path }: Context, from: string, file: string): string =>
  path.relative(from, file).split(path.sep).join('/');

/** The part of a path or a pattern that starts with the name of the innermost package. */
const afterNodeModules = (text: string): string =>
  text.slice(text.lastIndexOf(NODE_MODULES) + NODE_MODULES.length);

/** For a pattern that starts with a package's name: matches in that package, wherever it is. */
function packageMatcher(pattern: string, context: Context): Matcher {
  const name = packageNameIn(pattern);
  if (name === undefined) return () => false;
  const matches = matcherOf(pattern, context.compile);
  const linked = linkedFolder(context.root, name, context.path);

  return (file) => {
    const local = posixRelative(context, context.root, file);
    if (isInNodeModules(local)) return matches(afterNodeModules(local));
    if (linked === undefined || !file.startsWith(linked + context.path.sep)) return false;
    return matches(`${name}/${posixRelative(context, linked, file)}`);
  };
}

/** Matches on the path from the root. `**` alone never leads into node_modules. */
function rootMatcher(pattern: string, purpose: Purpose, context: Context): Matcher {
  const matches = matcherOf(pattern, context.compile);
  // `**` does not match `..`, and the default `include` reaches outside the root.
  const reachesOutside = purpose === 'narrows' && pattern.startsWith('**');

  return (file) => {
    const local = posixRelative(context, context.root, file);
    if (isInNodeModules(local)) return pattern.includes(NODE_MODULES) && matches(local);
    return matches(reachesOutside ? local.replace(/^(?:\.\.\/)+/, '') : local);
  };
}

function anyOf(patterns: string[], purpose: Purpose, context: Context): Matcher {
  const matchers = patterns.flatMap((written) => {
    const pattern = written.replace(/^\.\/(?=.)/, '');
    // `./name` is a folder of the project, and never a package.
    const inPackage = pattern.includes(NODE_MODULES) ? afterNodeModules(pattern) : written;
    return [rootMatcher(pattern, purpose, context), packageMatcher(inPackage, context)];
  });
  return (file) => matchers.some((matches) => matches(file));
}

function isProjectFile(file: string, { root, path }: Context): boolean {
  if (!isInNodeModules(file)) return true;
  // The project itself may lie in a node_modules folder.
  const isRootInstalled = isInNodeModules(`${root}/`);
  return isRootInstalled && !isInNodeModules(withBuiltins(() => path.relative(root, file)));
}

function listMatcher(patterns: string[], purpose: Purpose, context: Context): Matcher {
  if (patterns.length === 0) return () => false;

  const wanted = patterns.filter((each) => !each.startsWith('!'));
  const unwanted = patterns.filter((each) => each.startsWith('!')).map((each) => each.slice(1));
  const isUnwanted = anyOf(unwanted, 'narrows', context);

  // A list of exceptions alone starts from the whole project.
  const hasOnlyExceptions = wanted.length === 0;
  const isWanted: Matcher = hasOnlyExceptions
    ? (file) => isProjectFile(file, context)
    : anyOf(wanted, purpose, context);
  return (file) => withBuiltins(() => isWanted(file) && !isUnwanted(file));
}

/** Here a pattern that matches in any folder may match in a package too. */
function narrowingMatcher(patterns: string[], context: Context): Matcher {
  const inPackages = patterns
    .filter((each) => each.startsWith('**/'))
    .map((each) => `**/${NODE_MODULES}${each}`);
  return listMatcher([...patterns, ...inPackages], 'narrows', context);
}

export function createSelection(
  config: Config,
  compile: GlobCompiler,
  path: PathApi = nodePath,
): Selection {
  const context = { root: config.root, compile, path };
  const { include, exclude = [], intrusive = false } = config.options;
  const isIncluded = include && listMatcher(include, 'widens', context);
  const isExcluded = narrowingMatcher(exclude, context);
  const where = config.file ?? 'package.json';
  const listed = include && JSON.stringify(include);

  function whyExcluded(file: string): string | undefined {
    if (isOwnFile(file)) return 'it is part of expropriate.';
    if (isExcluded(file)) {
      return `the option "exclude" in ${where} matches it. Take it off that list.`;
    }
    if (isIncluded?.(file)) return undefined;
    if (!isProjectFile(file, context)) {
      return `it is in node_modules. Name its package in the option "include" in ${where}.`;
    }
    if (!include) return undefined;
    return `the option "include" in ${where} does not match it. Add it to ${listed}.`;
  }

  const isIntrusive =
    typeof intrusive === 'boolean' ? () => intrusive : narrowingMatcher(intrusive, context);
  return { whyExcluded, isIntrusive };
}
