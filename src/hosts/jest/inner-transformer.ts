// Finds and creates the transformer that ours wraps, as Jest would have.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { badOption } from '../../errors';
import type { SourceMapData } from '../../transform/types';

export interface JestOptions {
  config: { rootDir: string; cacheDirectory: string };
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
  createTransformer?(options: unknown): Transformer | Promise<Transformer>;
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<Promise<string>>;
  process?: Step<Output>;
  processAsync?: Step<Promise<Output>>;
}

/** Resolves each specifier from the file that the one before it led to. */
function resolveAlong(start: string | undefined, specifiers: string[]): string | undefined {
  try {
    return specifiers.reduce((file, each) => createRequire(file).resolve(each), start as string);
  } catch {
    return undefined;
  }
}

const configIn = (rootDir: string): string => join(rootDir, 'jest.config.js');

/** Jest looks from `rootDir`, and then among its own dependencies, where babel-jest is. */
export function resolveInJest(given: string, rootDir: string): string | undefined {
  const name = given.replace('<rootDir>', () => rootDir);
  return (
    resolveAlong(configIn(rootDir), [name]) ??
    resolveAlong(configIn(rootDir), ['jest', 'jest-cli', 'jest-config', name]) ??
    resolveAlong(require.main?.filename, [name])
  );
}

/** A package that Jest's core depends on, at the version that it uses. */
export const resolveJestsOwn = (name: string, rootDir: string): string | undefined =>
  resolveAlong(configIn(rootDir), ['jest', '@jest/core', name]) ??
  resolveAlong(require.main?.filename, [name]);

function create(file: string, options: unknown): Transformer | Promise<Transformer> {
  const loaded = require(file) as Transformer & { default?: Transformer };
  const module = loaded.default ?? loaded;
  return module.createTransformer?.(options) ?? module;
}

const isPending = (made: object): made is Promise<Transformer> => 'then' in made;

const refuse = (name: string, why: string): Error =>
  badOption(
    'transformer',
    "the transformer's options",
    `'${name}' ${why}`,
    'a name that resolves from rootDir, or a path from require.resolve()',
  );

/**
 * Jest waits for a transformer before it tells `rootDir`. So one that the working directory can
 * find is created at once, and any other when the first file comes.
 */
export function withInner<T>(
  name: string,
  options: unknown,
  use: (inner: (rootDir: string) => Transformer) => T,
): T | Promise<T> {
  const guess = resolveInJest(name, process.cwd());
  const byRoot = new Map<string, Transformer>();
  const finish = (early?: Transformer): T =>
    use((rootDir) => {
      if (byRoot.has(rootDir)) return byRoot.get(rootDir)!;
      const file = resolveInJest(name, rootDir) ?? guess;
      if (file === undefined) throw refuse(name, `is not found from ${rootDir}`);
      const made = file === guess ? early! : create(file, options);
      if (isPending(made)) {
        throw refuse(name, 'starts asynchronously, and so must be found before rootDir is known');
      }
      byRoot.set(rootDir, made);
      return made;
    });
  const early = guess === undefined ? undefined : create(guess, options);
  return early && isPending(early) ? early.then(finish) : finish(early);
}
