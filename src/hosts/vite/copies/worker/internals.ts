// All that copies need of a Vitest worker beyond its public interfaces.
// test/slow/runner-internals.test.ts runs each entry on each major.
import { createRequire } from 'node:module';
import type { Context, Module } from 'node:vm';
import type { Instance, Namespace } from '../../../../copies/host';
import type { Placement } from '../../../../coverage/runner-scripts';
import { unknownRunner } from '../../../../errors';
import type { Loose } from '../../../../types';
import type { Located } from '../protocol';

/**
 * It gives nothing for an import that is left to Vitest. `importers` are the ids of the modules that
 * are waiting for this import, by which Vitest knows a cycle.
 */
type ImportHandler = (
  url: string,
  importer: string | undefined,
) => ((importers: string[]) => Promise<Namespace>) | undefined;

/** What loads the files that Vitest leaves to Node, in a vm pool. */
export interface VmLoader {
  cjs: {
    createRequire(file: string): NodeJS.Require;
    requireCache: Map<string, Instance>;
    moduleCache: Map<string, unknown>;
  };
  esm: { moduleCache: Map<string, Instance> };
  import(url: string): Promise<object>;
  resolve(specifier: string, importerUrl: string): string | Promise<string>;
  resolveModule(specifier: string, importerUrl: string): Promise<Module>;
}

interface Evaluated {
  id: string;
  /** It is another object each time that the module runs, and absent once that is forgotten. */
  instance: object | undefined;
  importers: Iterable<string>;
  /** The next import runs it again. */
  forget(): void;
}

export interface Internals {
  /** The name of Vite's environment or, in Vitest 3, the transform mode. */
  environment: string;
  /** These two are there only in a vm pool. */
  context?: Context;
  vmLoader?: VmLoader;
  /** What a module's import of this URL would give, with `vi.mock` and without `mock()`. */
  importShared(url: string, importer: string, importers?: string[]): Promise<Namespace>;
  /** Vitest rewrites a stack by the maps of the modules that it has fetched. This one it need not run. */
  learnSourceMap(module: Located, code: string): Promise<unknown>;
  /** The properties of `import.meta` that differ by file, beyond its URL and its paths. */
  metaOf(file: string): Promise<object>;
  /** Every import of a module that Vitest runs is shown to the handler, until the result is called. */
  handleImports(handler: ImportHandler): () => void;
  evaluated(): Evaluated[];
  /** Whether a script's name has the query of its module. */
  namesQueries: boolean;
}

const globals = globalThis as { __vitest_worker__?: Loose; __vitest_mocker__?: Loose };

/** A worker that runs several files has a new state for each run, so this is never kept. */
const state = (): Loose => globals.__vitest_worker__;

/** From Vitest 4. */
function ofModuleRunner(runner: Loose): Internals {
  const { cachedModule, cachedRequest } = Object.getPrototypeOf(runner);
  const { viteEnvironment, name } = state().environment;

  function handleImports(handler: ImportHandler): () => void {
    runner.cachedModule = async (url: string, importer?: string): Promise<object> => {
      const give = handler(url, importer);
      if (!give) return cachedModule.call(runner, url, importer);
      return { id: url, importers: new Set(), give };
    };
    runner.cachedRequest = (url: string, node: Loose, ...rest: unknown[]): unknown =>
      node.give ? node.give(rest[0] ?? []) : cachedRequest.call(runner, url, node, ...rest);

    return () => delete runner.cachedModule;
  }

  const evaluated = (): Evaluated[] =>
    [...runner.evaluatedModules.idToModuleMap.values()].map((node) => ({
      id: node.id,
      instance: node.promise,
      importers: node.importers,
      forget: () => runner.evaluatedModules.invalidateModule(node),
    }));

  return {
    environment: viteEnvironment || name,
    context: runner.evaluator.vm?.context,
    vmLoader: runner.evaluator.vm?.externalModulesExecutor,
    importShared: async (url, importer, importers) =>
      cachedRequest.call(runner, url, await cachedModule.call(runner, url, importer), importers),
    learnSourceMap: ({ url }) => cachedModule.call(runner, url),
    metaOf: async (file) => (await runner.options.createImportMeta?.(file)) ?? {},
    handleImports,
    evaluated,
    namesQueries: true,
  };
}

/** In Vitest 3. */
function ofExecutor(executor: Loose): Internals {
  const { resolveUrl, dependencyRequest } = Object.getPrototypeOf(executor);
  const { moduleCache } = executor;

  function handleImports(handler: ImportHandler): () => void {
    executor.resolveUrl = async (url: string, importer?: string): Promise<unknown[]> => {
      const give = handler(url, importer);
      return give ? [give, `expropriate:${url}`] : resolveUrl.call(executor, url, importer);
    };
    executor.dependencyRequest = (id: unknown, ...rest: unknown[]): unknown =>
      typeof id === 'function' ? id(rest[1]) : dependencyRequest.call(executor, id, ...rest);

    return () => delete executor.resolveUrl;
  }

  async function importShared(
    url: string,
    importer: string,
    importers: string[] = [],
  ): Promise<Namespace> {
    const [id, path] = await resolveUrl.call(executor, url, importer);
    return dependencyRequest.call(executor, id, path, importers);
  }

  const evaluated = (): Evaluated[] =>
    [...moduleCache].map(([id, entry]) => ({
      id,
      instance: entry.promise,
      importers: entry.importers ?? [],
      forget: () => moduleCache.invalidateModule(entry),
    }));

  return {
    environment: state().environment.transformMode ?? 'ssr',
    context: executor.options.context,
    vmLoader: executor.externalModules,
    importShared,
    learnSourceMap: async ({ id }, code) => (moduleCache.get(id).code ??= code),
    metaOf: async () => ({}),
    handleImports,
    evaluated,
    namesQueries: false,
  };
}

export function internalsOfWorker(): Internals {
  const { moduleRunner, executor } = globals.__vitest_mocker__ ?? {};
  if (moduleRunner?.cachedModule) return ofModuleRunner(moduleRunner);
  if (executor?.dependencyRequest) return ofExecutor(executor);
  throw unknownRunner('Vitest');
}

// The rest is the same in every major.

export const requireOf = ({ vmLoader }: Internals, file: string): NodeJS.Require =>
  vmLoader ? vmLoader.cjs.createRequire(file) : createRequire(file);

/** `vi.doMock` takes effect with the next import, and so must with the next `load`. */
export const settleMocks = (): Promise<void> => globals.__vitest_mocker__.resolveMocks();

/** Some majors know a builtin by Vite's id for it, and some by its bare name. */
export function isMockedByVitest(id: string): boolean {
  const names = [id, id.replace(/^(?:__vite-browser-external:)?(?:node:)?/, '')];
  return names.some((name) => globals.__vitest_mocker__.getDependencyMock(name) !== undefined);
}

export const isInForkedPool = (): boolean => ['forks', 'vmForks'].includes(state().ctx.pool);

/** It is empty once a worker is torn down, which is when the last mocks are undone. */
export const testFile = (): string => state()?.filepath ?? '';

/** With the test file, it tells one run of that file from the next. */
export const currentRun = (): object => state().ctx;

/** A worker is ended by force, so that no listener of `exit` runs. */
export const beforeWorkerEnds = (listener: () => void): void => state().onCleanup?.(listener);

export function isCoveredByV8(): boolean {
  const { enabled, provider } = state().config.coverage ?? {};
  return Boolean(enabled) && provider !== 'istanbul';
}

const WRAPPER = { name: '', before: "'use strict';".length, after: 0 };

/** Vitest notes the length of its wrapper for each file that it runs, and subtracts that. */
export function placementOf(file: string): Placement {
  const noted: Map<string, { startOffset: number }> = state().moduleExecutionInfo;
  if (!noted.get(file)?.startOffset) {
    const ofTest = noted.get(testFile());
    noted.set(file, { ...ofTest, duration: 0, selfTime: 0 } as never);
  }
  return { before: noted.get(file)?.startOffset ?? 0, after: '\n}}'.length, wrapper: WRAPPER };
}
