// `withExpropriate`: gives a Jest config our transformer, set-up file and runtime, and changes nothing else of it.
import { dirname, isAbsolute, resolve } from 'node:path';
import { isOwnFile, ownFile } from '../../../config/own-files';
import type { MaybePromise } from '../../../pipeline/steps';
import { activate } from '../../plugin/activate';
import { andThen, isPending, loadDefault, resolvePreset, withRootDir } from '../resolve-as-jest';
import { SCOPE_FILE } from '../runner';
import { exemptOwnFiles } from './exempt-runtime';
import { usersTransforms, wrapTransforms, type Assumed } from './transforms';
import type { Config } from './types';
import { callerFiles } from '../../../config/caller';
import { isInNodeModules } from '../../../config/files';

const LISTS = [
  'setupFiles',
  'unmockedModulePathPatterns',
  'transformIgnorePatterns',
  'coveragePathIgnorePatterns',
] as const;
const TABLES = ['transform', 'moduleNameMapper'] as const;

const isTable = (value: unknown): boolean => typeof value === 'object' && !Array.isArray(value);

/** An entry of `transform` is a name, or `[name, options]`. */
const namesTransformer = (entry: unknown): boolean =>
  typeof (Array.isArray(entry) ? entry[0] : entry) === 'string';

/** The mistakes that Jest will refuse, among the options that we add to. */
const hasWrongType = (config: Config): boolean =>
  LISTS.some((key) => !Array.isArray(config[key] ?? [])) ||
  TABLES.some((key) => !isTable(config[key] ?? {})) ||
  !Object.values(config.transform ?? {}).every(namesTransformer);

/** The packages that load a config file, or call the function that it exports. */
const JESTS_LOADER = /[\\/]jest-(?:config|util)[\\/]build[\\/]/;

/**
 * Jest resolves a config's paths from the folder of its file, and does not say which file that is. So this
 * takes the last on the stack before Jest's own, which skips a helper: base.js <- jest.config.js <- Jest.
 * It is checked against the true `rootDir` later, in transforms.ts.
 */
function folderOfConfig(): string {
  const files = callerFiles().filter((file) => isAbsolute(file) && !isOwnFile(file));
  const end = files.findIndex((file) => JESTS_LOADER.test(file));
  // After a top-level `await`, the stack ends at the config.
  const belowJest = end < 0 ? files : files.slice(0, end);

  // A hook that compiles the config, such as ts-node's, lies between it and Jest.
  const config = belowJest.findLast((file) => !isInNodeModules(file));
  return config ? dirname(config) : process.cwd();
}

const RUNTIME = ownFile('dist/hosts/jest/copies/runtime.js');
const EXTRACTOR = ownFile('dist/hosts/jest/copies/dependencies.js');

/** Jest's order for a table that both have: the config's own keys come first, and win. */
const mergeTables = <T extends object>(own?: T, inherited?: T): T | undefined =>
  (own ?? inherited) && ({ ...own, ...inherited, ...own } as T);

function wrapWithPreset(config: Config, preset: Config, assumed: Assumed): Config {
  // Wrapping would hide the mistake from Jest: `setupFiles: 'a.js'` would become a list of letters.
  if (hasWrongType({ ...preset, ...config })) return config;

  const moduleNameMapper = mergeTables(config.moduleNameMapper, preset.moduleNameMapper);
  const merged = { ...preset, ...config, moduleNameMapper };
  const transform = mergeTables(
    usersTransforms(config.transform),
    usersTransforms(preset.transform),
  );
  return {
    ...config,
    ...exemptOwnFiles(merged),
    transform: wrapTransforms(transform, assumed),
    // The runtime then starts before any test can stub what it uses.
    setupFiles: [...new Set([ownFile(`dist/${SCOPE_FILE}`), ...(config.setupFiles ?? [])])],
    // Jest has room for one of each, so the project's own stays.
    runtime: merged.runtime ?? RUNTIME,
    dependencyExtractor: merged.dependencyExtractor ?? EXTRACTOR,
  };
}

/** A preset that is not found is left for Jest to report. */
function readPreset({ preset: name }: Config, rootDir: string): [MaybePromise<Config>, Assumed] {
  if (!name || typeof name !== 'string') return [{}, { rootDir }];
  const file = resolvePreset(name, rootDir);
  return [file ? loadDefault<Config>(file) : {}, { rootDir, preset: { name, file } }];
}

/** Its `<rootDir>` is the folder of the root's file, and a relative path leads from the working directory. */
function wrapProject(project: string | Config, folder: string): MaybePromise<string | Config> {
  if (typeof project === 'string') return project;
  const rootDir = resolve(withRootDir(project.rootDir ?? '<rootDir>', folder));
  const [loading, assumed] = readPreset(project, rootDir);
  return andThen(loading, (preset) => wrapWithPreset(project, preset, assumed));
}

function wrapRoot(config: Config, folder: string): MaybePromise<Config> {
  const [loading, assumed] = readPreset(config, resolve(folder, config.rootDir ?? '.'));

  return andThen(loading, (preset) => {
    const wrapped = wrapWithPreset(config, preset, assumed);
    const given = config.projects ?? preset.projects;
    if (!Array.isArray(given)) return wrapped;

    const projects = given.map((each) => wrapProject(each, folder));
    const all = projects.some(isPending) ? Promise.all(projects) : (projects as Config[]);
    return andThen(all, (ready) => ({ ...wrapped, projects: ready }));
  });
}

function wrapAnyKind(config: unknown, folder: string): unknown {
  return andThen(config, (ready) => {
    if (typeof ready !== 'function') return wrapRoot(ready as Config, folder);
    return (...args: unknown[]) => wrapAnyKind(ready(...args), folder);
  });
}

/**
 * Takes a config, a promise of one or a function that gives either, and returns the same kind. Only
 * a preset with a top-level `await` makes a promise of a config that was none.
 */
export function withExpropriate<T>(config: T): T {
  return activate({}) ? (wrapAnyKind(config, folderOfConfig()) as T) : config;
}
