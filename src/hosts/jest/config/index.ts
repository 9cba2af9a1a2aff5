// `withExpropriate`: gives a Jest config our transformer, set-up file and runtime, and changes nothing else of it.
import { resolve } from 'node:path';
import { ownFile } from '../../../config/own-files';
import type { MaybePromise } from '../../../pipeline/steps';
import { activate } from '../../plugin/activate';
import { andThen, isPending, loadDefault, resolvePreset, withRootDir } from '../modules';
import { SCOPE_FILE } from '../traits';
import { folderOfConfig } from './folder';
import { exemptOwnFiles } from './own-files';
import { usersTransforms, wrapTransforms, type Assumed } from './transforms';
import type { Config } from './types';
import { hasWrongType } from './wrong-types';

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
