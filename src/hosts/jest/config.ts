// `withExpropriate`: puts our transformer around whatever transforms a Jest config has.
import { resolve } from 'node:path';
import { ownFile } from '../../config/own-files';
import { badOption } from '../../errors';
import { activate } from '../plugin/activate';
import { optionsWithGeneration } from './generation';
import { resolveInJest } from './inner-transformer';
import { SCOPE_FILE } from './traits';

type Entry = string | [name: string, options?: unknown];

interface Config {
  rootDir?: string;
  preset?: string;
  transform?: Record<string, Entry>;
  setupFiles?: string[];
  runtime?: string;
  dependencyExtractor?: string;
  projects?: (string | Config)[];
}

const OURS = ownFile('dist/hosts/jest/index.js');
const RUNTIME = ownFile('dist/hosts/jest/copies/runtime.js');
const EXTRACTOR = ownFile('dist/hosts/jest/copies/dependencies.js');
const JEST_DEFAULT = { '\\.[jt]sx?$': 'babel-jest' };
/** Jest uses the first pattern that matches, so this takes only what no other does. A script may have no extension. */
const THE_REST = '\\.(?:[cm]?js)$|/[^./]+$';

function readPreset(name: string, rootDir: string): Config {
  const file = ['/jest-preset', '/jest-preset.cjs', '/jest-preset.mjs', '']
    .map((end) => resolveInJest(name + end, rootDir))
    .find(Boolean);
  if (!file) {
    throw badOption(
      'preset',
      'the Jest config',
      `'${name}' is not found from ${rootDir}`,
      'a preset that is installed, with rootDir set if Jest starts elsewhere',
    );
  }
  const loaded = require(file) as Config & { default?: Config };
  return loaded.default ?? loaded;
}

function around(entry: Entry, rootDir: string): Entry {
  const [name, options] = [entry].flat() as [string, unknown];
  if (name === 'expropriate/jest' || name === OURS) return entry;
  // A path holds in every worker. `<rootDir>` is left to the transformer, which is told the true one.
  const path = name.includes('<rootDir>') ? name : (resolveInJest(name, rootDir) ?? name);
  return [OURS, { transformer: [path, options] }];
}

function wrap(config: Config, base: string): Config {
  const rootDir = resolve(base, config.rootDir?.replace('<rootDir>', '.') ?? '.');
  const preset = config.preset ? readPreset(config.preset, rootDir) : {};
  const inherited = preset.transform;
  // Its own come first, and win.
  const given =
    config.transform || inherited
      ? { ...config.transform, ...inherited, ...config.transform }
      : JEST_DEFAULT;
  const entries = Object.entries(given).map(([pattern, entry]) => [
    pattern,
    around(entry, rootDir),
  ]);
  const projects = config.projects?.map((each) =>
    typeof each === 'string' ? each : wrap(each, rootDir),
  );
  return {
    ...config,
    transform: Object.fromEntries([...entries, [THE_REST, [OURS, optionsWithGeneration()]]]),
    // The runtime then starts before any test can stub what it uses.
    setupFiles: [...new Set([ownFile(`dist/${SCOPE_FILE}`), ...(config.setupFiles ?? [])])],
    // Jest has room for one of each, so the project's own stays.
    runtime: config.runtime ?? preset.runtime ?? RUNTIME,
    dependencyExtractor: config.dependencyExtractor ?? preset.dependencyExtractor ?? EXTRACTOR,
    ...(projects && { projects }),
  };
}

/** Takes a config, a promise of one or a function that gives either, and returns the same kind. */
export function withExpropriate<T>(config: T): T {
  if (!activate({})) return config;
  if (typeof config === 'function') {
    return ((...args: unknown[]) => withExpropriate(config(...args))) as T;
  }
  return (
    config instanceof Promise ? config.then(withExpropriate) : wrap(config as Config, process.cwd())
  ) as T;
}
