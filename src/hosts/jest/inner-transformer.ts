// Creates the transformer that ours wraps, as Jest would have.
import { badOption } from '../../errors';
import type { MaybePromise } from '../../pipeline/steps';
import type { SourceMapData } from '../../transform/types';
import type { ProjectConfig } from './config/types';
import {
  andThen,
  askResolver,
  isPending,
  loadDefault,
  resolveBabelJest,
  resolveFromRoot,
} from './resolve-as-jest';

export interface JestOptions {
  config: ProjectConfig;
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
  transformerConfig?: unknown;
}

export interface Output {
  code: string;
  map?: SourceMapData | string | null;
}

export type Step<T> = (text: string, file: string, options: JestOptions) => T;

export interface Transformer {
  canInstrument?: boolean;
  createTransformer?(options: unknown): MaybePromise<Transformer>;
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<Promise<string>>;
  process?: Step<Output>;
  processAsync?: Step<Promise<Output>>;
}

/** The transformer that runs first. */
export interface Inner {
  /** The one that was found before `rootDir` was known, if any was. */
  early: Transformer | undefined;
  forProject(config: ProjectConfig): Transformer;
}

const resolveTransformer = (name: string, rootDir: string): string | undefined =>
  resolveFromRoot(name, rootDir) ?? (name === 'babel-jest' ? resolveBabelJest(rootDir) : undefined);

const create = (file: string, options: unknown): MaybePromise<Transformer> =>
  andThen(
    loadDefault<Transformer>(file),
    (module) => module.createTransformer?.(options) ?? module,
  );

const refuse = (name: string, why: string): Error =>
  badOption(
    'transformer',
    "the transformer's options",
    `'${name}' ${why}`,
    'a name that resolves from rootDir, or a path from require.resolve()',
  );

/**
 * Jest waits for a transformer before it tells `rootDir`. So one that `likelyRoot` leads to is created
 * at once, and any other when the first file comes.
 */
export function findInner(name: string, options: unknown, likelyRoot: string): MaybePromise<Inner> {
  const guess = resolveTransformer(name, likelyRoot);

  function forProject(config: ProjectConfig, early: Transformer | undefined): Transformer {
    const { rootDir } = config;
    const file = askResolver(name, config) ?? resolveTransformer(name, rootDir) ?? guess;
    if (file === undefined) throw refuse(name, `is not found from ${rootDir}`);
    if (early && file === guess) return early;

    const made = create(file, options);
    if (!isPending(made)) return made;
    throw refuse(name, 'starts asynchronously, and so must be found before rootDir is known');
  }

  const starting = guess === undefined ? undefined : create(guess, options);
  return andThen(starting, (early) => ({
    early,
    forProject: (config) => forProject(config, early),
  }));
}
