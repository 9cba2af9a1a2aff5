// The tsconfigs of a package, and which of them checks its tests.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import {
  createFilesMatcher,
  createPathsMatcher,
  parseTsconfig,
  type TsConfigJsonResolved,
} from 'get-tsconfig';
import { readText } from '../../config/files';
import { looksLikeTest } from '../../config/paths';
import { settingOfPackage } from '../../hosts/common/config-file';
import { complain, shortPath, UsageError } from '../output';
import { listFolder } from '../source-files';
import { isInAngularWorkspace } from './angular';

export interface Tsconfig {
  file: string;
  settings: TsConfigJsonResolved & Required<Pick<TsConfigJsonResolved, 'compilerOptions'>>;
  emits: boolean;
  /** By `files`, `include`, `exclude` and `allowJs`. */
  lists(file: string): boolean;
  /** The patterns of its `exclude` that hide a file. */
  excludersOf(file: string): string[];
  /** Where `paths` and `baseUrl` send a specifier. */
  pathsFor(specifier: string): string[];
}

const CONFIG_NAME = /^[jt]sconfig(?:\..+)?\.json$/;

function read(file: string): Tsconfig {
  // TypeScript reads UTF-16, and the reader would take such a file for an empty one.
  if (readText(file)?.includes('\0')) throw new Error('it is UTF-16. Save it as UTF-8.');
  const parsed = parseTsconfig(file);
  const given = { ...parsed.compilerOptions };
  const isJsconfig = basename(file).startsWith('jsconfig');
  const compilerOptions = {
    noEmit: isJsconfig,
    ...given,
    allowJs: given.allowJs ?? (isJsconfig || given.checkJs),
  };
  const settings = { ...parsed, compilerOptions };
  const found = { path: file, config: settings };
  const matches = createFilesMatcher(found);
  const hides = (pattern: string, each: string): boolean => {
    const config = { compilerOptions, include: [each], exclude: [pattern] };
    return createFilesMatcher({ path: file, config })(each) === undefined;
  };
  return {
    file,
    settings,
    // Angular's builders choose what to write, and where, whatever a tsconfig includes.
    emits: !compilerOptions.noEmit && !isInAngularWorkspace(dirname(file)),
    lists: (each) => matches(each) !== undefined,
    excludersOf: (each) => (parsed.exclude ?? []).filter((pattern) => hides(pattern, each)),
    pathsFor: createPathsMatcher(found) ?? (() => []),
  };
}

function configAt(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats && realpathSync(path);
  return configAt(join(path, 'tsconfig.json')) ?? configAt(join(path, 'jsconfig.json'));
}

function withReferences(file: string, found = new Map<string, Tsconfig>()): Tsconfig[] {
  if (!found.has(file)) {
    found.set(file, read(file));
    for (const { path } of found.get(file)!.settings.references ?? []) {
      const referenced = configAt(resolve(dirname(file), path));
      if (referenced) withReferences(referenced, found);
    }
  }
  return [...found.values()];
}

/** What `--project` names, and all that it references. */
export function namedTsconfigs(path: string): Tsconfig[] {
  const file = configAt(resolve(path));
  if (!file) throw new UsageError(`--project ${path}: no such tsconfig`);
  try {
    return withReferences(file);
  } catch (error) {
    throw new UsageError(`--project ${path}: ${(error as Error).message}`);
  }
}

/** The tsconfig.json of a folder, and all that it references. */
export function mainTsconfigs(root: string): Tsconfig[] {
  const file = configAt(root);
  try {
    return file ? withReferences(file) : [];
  } catch (error) {
    complain(`${shortPath(file!)} is passed over: ${(error as Error).message}`);
    return [];
  }
}

function isWorkspace(root: string): boolean {
  const hasFileOfTool = ['pnpm-workspace.yaml', 'lerna.json'].some((name) =>
    existsSync(join(root, name)),
  );
  return hasFileOfTool || settingOfPackage('workspaces', root) !== undefined;
}

/** For a workspace that has none at its root: the tsconfig of each package, and all that they reference. */
export function tsconfigsOfPackages(root: string): Tsconfig[] {
  if (!isWorkspace(root)) return [];
  const packages = listFolder(root).folders.filter(
    (each) => each !== root && packageOf(each) === each,
  );
  return packages.flatMap(mainTsconfigs);
}

export function packageOf(folder: string): string {
  return existsSync(join(folder, 'package.json')) || folder === dirname(folder)
    ? folder
    : packageOf(dirname(folder));
}

/** Such as tsconfig.test.json, which nothing need reference. One that cannot be read checks nothing. */
export function otherTsconfigs(files: string[], known: Tsconfig[]): Tsconfig[] {
  return files
    .filter((file) => CONFIG_NAME.test(basename(file)))
    .filter((file) => !known.some((each) => each.file === file))
    .flatMap((file) => {
      try {
        return [read(file)];
      } catch {
        return [];
      }
    });
}

/** The one with the most tests, then one that does not emit, then the one with the most files. */
export function checkerOfTests(candidates: Tsconfig[], files: string[]): Tsconfig | undefined {
  const counted = candidates.map((config) => {
    const listed = files.filter(config.lists);
    const tests = listed.filter(looksLikeTest).length;
    return { config, tests, emits: Number(config.emits), all: listed.length };
  });
  const listing = counted.filter(({ all }) => all > 0);
  const [best] = listing.sort((a, b) => b.tests - a.tests || a.emits - b.emits || b.all - a.all);
  return best?.config;
}
