// Which files are ours.
import { realpathSync } from 'node:fs';
import nodePath = require('node:path');
import { isInNodeModules } from './files';
import type { Config } from './options';
import { isOwnFile } from './own-files';

export type Matcher = (path: string) => boolean;
export type GlobCompiler = (glob: string) => Matcher;
type PathApi = Pick<typeof nodePath, 'relative' | 'sep' | 'join' | 'dirname'>;

export interface Selection {
  /** Why a file is left alone and how to change that, or nothing if it is ours. */
  whyExcluded(file: string): string | undefined;
  isIntrusive(file: string): boolean;
}

const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/;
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

/**
 * A pattern is tried on the path from the root and, if it starts with a package's name, on the path
 * in that package, wherever it is installed. `**` alone never leads into node_modules.
 */
function patternMatcher(
  written: string,
  root: string,
  compile: GlobCompiler,
  path: PathApi,
  reachesOutside: boolean,
): Matcher {
  const relative = (from: string, file: string): string =>
    path.relative(from, file).split(path.sep).join('/');
  const pattern = written.replace(/^\.\/(?=.)/, '');
  const fromRoot = matcherOf(pattern, compile);
  const isExplicit = pattern.includes(NODE_MODULES);
  const packaged = isExplicit
    ? pattern.slice(pattern.lastIndexOf(NODE_MODULES) + NODE_MODULES.length)
    : written;
  const [name] = PACKAGE_NAME.exec(packaged) ?? [];
  const inPackage = name === undefined ? undefined : matcherOf(packaged, compile);
  const linked = name === undefined ? undefined : linkedFolder(root, name, path);

  return (file) => {
    const local = relative(root, file);
    if (isInNodeModules(local)) {
      const installed = local.slice(local.lastIndexOf(NODE_MODULES) + NODE_MODULES.length);
      return Boolean(inPackage?.(installed)) || (isExplicit && fromRoot(local));
    }
    const inLink = linked !== undefined && file.startsWith(linked + path.sep);
    // `**` does not match `..`, and the default `include` reaches outside the root.
    const isAnywhere = reachesOutside && pattern.startsWith('**');
    return (
      fromRoot(isAnywhere ? local.replace(/^(?:\.\.\/)+/, '') : local) ||
      (inLink && inPackage!(`${name}/${relative(linked, file)}`))
    );
  };
}

export function createSelection(
  { root, file: manifest, options }: Config,
  compile: GlobCompiler = compileGlob,
  path: PathApi = nodePath,
): Selection {
  const anyOf = (patterns: string[], narrows: boolean): Matcher => {
    const matchers = patterns.map((pattern) =>
      patternMatcher(pattern, root, compile, path, narrows),
    );
    return (file) => matchers.some((matches) => matches(file));
  };
  const listMatcher = (patterns: string[], narrows = false): Matcher => {
    const wanted = patterns.filter((each) => !each.startsWith('!'));
    const unwanted = anyOf(
      patterns.filter((each) => each.startsWith('!')).map((each) => each.slice(1)),
      true,
    );
    const isWanted =
      wanted.length === 0 && patterns.length > 0 ? isProjectFile : anyOf(wanted, narrows);
    return (file) => isWanted(file) && !unwanted(file);
  };
  const isProjectFile: Matcher = (file) =>
    !isInNodeModules(file) || !isInNodeModules(path.relative(root, file));
  // Unlike `include`, these two only narrow what is ours, so `**/x.js` may match in a package too.
  const narrowing = (patterns: string[]): Matcher => {
    const anywhere = patterns
      .filter((each) => each.startsWith('**/'))
      .map((each) => `**/node_modules/${each}`);
    return listMatcher([...patterns, ...anywhere], true);
  };

  const { include, exclude = [], intrusive = false } = options;
  const isIncluded = include ? listMatcher(include) : isProjectFile;
  const isExcluded = narrowing(exclude);
  const where = manifest ?? 'package.json';
  return {
    whyExcluded(file) {
      if (isOwnFile(file)) return 'it is part of expropriate.';
      if (isExcluded(file)) {
        return `the option "exclude" in ${where} matches it. Take it off that list.`;
      }
      if (isIncluded(file)) return undefined;
      return isProjectFile(file)
        ? `the option "include" in ${where} does not match it. Add it to that list.`
        : `it is in node_modules. Name its package in the option "include" in ${where}.`;
    },
    isIntrusive: typeof intrusive === 'boolean' ? () => intrusive : narrowing(intrusive),
  };
}
