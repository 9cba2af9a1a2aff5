// Finds and loads what a Jest config names, as Jest would.
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { resolveAlong } from '../../config/paths';
import type { MaybePromise } from '../../pipeline/steps';
import type { ProjectConfig } from './config/types';

const PRESET_EXTENSIONS = ['.json', '.js', '.cjs', '.mjs'];

const configIn = (rootDir: string): string => join(rootDir, 'jest.config.js');

/** Jest takes the tag only at the start. */
export const withRootDir = (path: string, rootDir: string): string =>
  path.startsWith('<rootDir>') ? join(rootDir, path.slice('<rootDir>'.length)) : path;

export const resolveFromRoot = (name: string, rootDir: string): string | undefined =>
  resolveAlong(configIn(rootDir), [withRootDir(name, rootDir)]);

/** A package that Jest's core depends on, at the version that it uses, and then what `names` go on to. */
export const resolveJestsOwn = (names: string[], rootDir: string): string | undefined =>
  resolveAlong(configIn(rootDir), ['jest', '@jest/core', ...names]) ??
  resolveAlong(require.main?.filename, names);

export const resolveBabelJest = (rootDir: string): string | undefined =>
  resolveJestsOwn(['jest-config', 'babel-jest'], rootDir);

/** What the config's own `resolver` makes of a name, if it has one. */
export function askResolver(
  name: string,
  { rootDir, resolver }: ProjectConfig,
): string | undefined {
  const jestResolve = resolver && resolveJestsOwn(['jest-resolve'], rootDir);
  if (!jestResolve) return undefined;
  const options = { basedir: rootDir, resolver };
  return (
    require(jestResolve).default.findNodeModule(withRootDir(name, rootDir), options) ?? undefined
  );
}

/** `ts-jest` means `ts-jest/jest-preset.js`, and `./base` means `./base.js` or `./base/index.js`. */
export function resolvePreset(name: string, rootDir: string): string | undefined {
  const path = withRootDir(name, rootDir);
  const withExtensions = (stem: string): string[] => PRESET_EXTENSIONS.map((each) => stem + each);

  const inPackage = [...withExtensions(`${path}/jest-preset`), `${path}/jest-preset`];
  const asPath = [...withExtensions(path), path, ...withExtensions(`${path}/index`)];
  let candidates = path.startsWith('.') ? asPath : inPackage;
  // Jest 29 reads an absolute path in the first way, and Jest 30 in the second.
  if (isAbsolute(path)) candidates = [...inPackage, ...asPath];

  for (const candidate of candidates) {
    const file = resolveFromRoot(candidate, rootDir);
    if (file) return file;
  }
  return undefined;
}

export const isPending = <T>(value: MaybePromise<T>): value is Promise<T> =>
  typeof (value as Partial<Promise<T>> | undefined)?.then === 'function';

/** Waits only if it must, since a config that is an object should stay one. */
export const andThen = <T, Result>(
  value: MaybePromise<T>,
  use: (value: T) => MaybePromise<Result>,
): MaybePromise<Result> => (isPending(value) ? value.then(use) : use(value));

/** The default export of a preset or a transformer. It is a promise for a file that only `import` can load. */
export function loadDefault<T>(file: string): MaybePromise<T> {
  try {
    const loaded = require(file);
    return loaded?.__esModule ? loaded.default : loaded;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_REQUIRE_ASYNC_MODULE' && code !== 'ERR_REQUIRE_ESM') throw error;
    return import(pathToFileURL(file).href).then((namespace) => namespace.default);
  }
}
