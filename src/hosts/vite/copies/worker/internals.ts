// All that copies need of a Vitest worker beyond its public interfaces. Each member is checked before its first
// use, and test/conformance/versions.test.ts runs each on both sides of every change.
import { createRequire } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import type { Context } from 'node:vm';
import type { Instance, Namespace } from '../../../../copies/host';
import type { Placement } from '../../../../coverage/runner-scripts';
import type { Loose } from '../../../../types';
import { assertMembers } from '../../../vm/members';

/** `importers` are the ids of the modules that are waiting for this import, by which Vitest knows a cycle. */
export type Give = (importers: string[]) => Promise<Namespace>;

/** It gives nothing for an import that is left to Vitest. */
type ImportHandler = (url: string, importer: string | undefined) => Promise<Give | void> | void;

/** What loads the files that Vitest leaves to Node, in a vm pool. */
export interface VmLoader {
  cjs: {
    createRequire(file: string): NodeJS.Require;
    requireCache: Map<string, Instance>;
    moduleCache: Map<string, unknown>;
  };
  esm: { moduleCache: Map<string, Instance> };
  import(url: string): Promise<object>;
  /** Every import of such a file passes this. */
  resolve(specifier: string, importerUrl: string): string;
}

export interface Evaluated {
  id: string;
  /** It is another object each time that the module runs, and absent once that is forgotten. */
  instance: object | undefined;
  isRunning: boolean;
  importers: Iterable<string>;
  /** The next import runs it again. */
  forget(): void;
}

export interface Internals {
  /** The name of Vite's environment or, in Vitest 3, the transform mode. */
  environment(): string;
  /** These two are there only in a vm pool. */
  context?: Context;
  vmLoader?: VmLoader;
  /** Has the main process resolve an id. It sends that before it returns. */
  resolveId(id: string): Promise<string | undefined>;
  /** `vi.dynamicImportSettled` waits for this too. */
  asImport<T>(work: Promise<T>): Promise<T>;
  /** What a module's import of this URL would give, with `vi.mock` and without `mock()`. */
  importShared(url: string, importer: string, importers?: string[]): Promise<Namespace>;
  /** Vitest rewrites a stack by the maps of the modules that it has fetched. This one it need not run. */
  learnSourceMap(id: string, url: string, code: () => Promise<string>): Promise<unknown>;
  /** From now on the handler is shown each import of a module that Vitest runs, but no `vi.importActual`. */
  handleImports(handler: ImportHandler): void;
  evaluated(): Evaluated[];
  /** Whether a script's name has the query of its module. */
  namesQueries: boolean;
}

const globals = globalThis as { __vitest_worker__?: Loose; __vitest_mocker__?: Loose };

/** A worker that runs several files has a new state for each run, so this is never kept. */
const state = (): Loose => globals.__vitest_worker__;

let importCount = 0;

/** From Vitest 4. */
function ofModuleRunner(runner: Loose): Internals {
  const { cachedModule, cachedRequest } = Object.getPrototypeOf(runner);
  const environment = (): string => state().environment.viteEnvironment || state().environment.name;

  function handleImports(handler: ImportHandler): void {
    runner.cachedModule = async (url: string, importer?: string): Promise<object> => {
      const give = await handler(url, importer);
      if (!give) return cachedModule.call(runner, url, importer);
      return { id: url, importers: new Set(), give };
    };
    runner.cachedRequest = (url: string, node: Loose, ...rest: unknown[]): unknown =>
      node.give ? node.give(rest[0] ?? []) : cachedRequest.call(runner, url, node, ...rest);
    // Only Vitest's mocker calls this.
    runner.fetchModule = cachedModule;
  }

  function asImport<T>(work: Promise<T>): Promise<T> {
    const { resolvingModules } = state();
    resolvingModules.add(work);
    return work.finally(() => resolvingModules.delete(work));
  }

  const evaluated = (): Evaluated[] =>
    [...runner.evaluatedModules.idToModuleMap.values()].map((node) => ({
      id: node.id,
      instance: node.promise,
      isRunning: Boolean(node.promise) && !node.evaluated,
      importers: node.importers,
      forget() {
        runner.evaluatedModules.invalidateModule(node);
        node.mockedExports = undefined;
      },
    }));

  return {
    environment,
    context: runner.evaluator.vm?.context,
    vmLoader: runner.evaluator.vm?.externalModulesExecutor,
    resolveId: async (id) => (await state().rpc.resolve(id, undefined, environment()))?.id,
    asImport,
    importShared: async (url, importer, importers) =>
      cachedRequest.call(runner, url, await cachedModule.call(runner, url, importer), importers),
    learnSourceMap: (_, url) => cachedModule.call(runner, url, testFile()),
    handleImports,
    evaluated,
    namesQueries: true,
  };
}

/** In Vitest 3. */
function ofExecutor(executor: Loose): Internals {
  const { resolveUrl, dependencyRequest } = Object.getPrototypeOf(executor);
  const { moduleCache } = executor;
  const environment = (): string => state().environment.transformMode ?? 'ssr';

  function handleImports(handler: ImportHandler): void {
    executor.resolveUrl = async (url: string, importer?: string): Promise<unknown[]> => {
      const give = await handler(url, importer);
      return give ? [give, `expropriate:${url}`] : resolveUrl.call(executor, url, importer);
    };
    executor.dependencyRequest = (id: unknown, ...rest: unknown[]): unknown =>
      typeof id === 'function' ? id(rest[1]) : dependencyRequest.call(executor, id, ...rest);
  }

  function asImport<T>(work: Promise<T>): Promise<T> {
    const key = `resolve:expropriate-${importCount++}`;
    moduleCache.setByModuleId(key, { resolving: true });
    return work.finally(() => moduleCache.deleteByModuleId(key));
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
      isRunning: Boolean(entry.promise) && !entry.evaluated,
      importers: entry.importers ?? [],
      forget: () => moduleCache.invalidateModule(entry),
    }));

  return {
    environment,
    context: executor.options.context,
    vmLoader: executor.externalModules,
    resolveId: async (id) => (await state().rpc.resolveId(id, undefined, environment()))?.id,
    asImport,
    importShared,
    learnSourceMap: async (id, _, code) => (moduleCache.get(id).code ??= await code()),
    handleImports,
    evaluated,
    namesQueries: false,
  };
}

const OF_WORKER = ['rpc', 'ctx.pool', 'config.deps', 'environment', 'moduleExecutionInfo'];
const OF_MOCKER = ['resolveMocks', 'getDependencyMock'];
const OF_MODULE_RUNNER = [
  'cachedModule',
  'cachedRequest',
  'fetchModule',
  'evaluator',
  'evaluatedModules.idToModuleMap',
  'evaluatedModules.invalidateModule',
];
const OF_EXECUTOR = [
  'resolveUrl',
  'dependencyRequest',
  'options',
  'moduleCache.invalidateModule',
  'moduleCache.setByModuleId',
  'moduleCache.deleteByModuleId',
];
const OF_VM_LOADER = [
  'import',
  'resolve',
  'cjs.createRequire',
  'cjs.requireCache',
  'cjs.moduleCache',
  'esm.moduleCache',
];

/** `runner` is Vitest's name and version. */
export function internalsOfWorker(runner: string): Internals {
  const mocker = globals.__vitest_mocker__;
  assertMembers(runner, mocker, OF_MOCKER);
  const { moduleRunner, executor } = mocker;
  assertMembers(runner, state(), executor ? OF_WORKER : [...OF_WORKER, 'resolvingModules']);
  assertMembers(runner, executor ?? moduleRunner, executor ? OF_EXECUTOR : OF_MODULE_RUNNER);

  const internals = executor ? ofExecutor(executor) : ofModuleRunner(moduleRunner);
  if (state().ctx.pool.startsWith('vm')) assertMembers(runner, internals.vmLoader, OF_VM_LOADER);
  return internals;
}

// The rest is the same in every major.

/** As Vitest does, this takes a module that a plugin makes up for a file in the working directory. */
export const pathOfModule = (id: string): string =>
  isAbsolute(id) ? id : resolve(id.replace('\0', ''));

export const requireOf = ({ vmLoader }: Internals, id: string): NodeJS.Require =>
  vmLoader ? vmLoader.cjs.createRequire(pathOfModule(id)) : createRequire(pathOfModule(id));

/** `vi.doMock` takes effect with the next import, and so must with the next `load`. */
export const settleMocks = (): Promise<void> => globals.__vitest_mocker__.resolveMocks();

interface MockOfVitest {
  type: 'manual' | 'automock' | 'autospy' | 'redirect';
  redirect?: string;
  cache?: object;
}

/** Some majors know a builtin by Vite's id for it, and some by its bare name. */
export function mockOfVitest(id: string): MockOfVitest | undefined {
  const bareName = id.replace(/^(?:__vite-browser-external:)?(?:node:)?/, '');
  const mocker = globals.__vitest_mocker__;
  return mocker.getDependencyMock(id) ?? mocker.getDependencyMock(bareName);
}

export function forgetFactoryResult(id: string): void {
  const mock = mockOfVitest(id);
  if (mock?.cache) mock.cache = undefined;
}

/** What `vi.mock('./a.js')` makes is a module too, and its factory an importer, under the id of a.js with a mark. */
export const withMockMark = (id: string): string => `mock:${id}`;
export const withoutMockMark = (id: string): string => id.replace(/^mock:/, '');

export const isInForkedPool = (): boolean => ['forks', 'vmForks'].includes(state()?.ctx.pool);

export const unwrapsDefaults = (): boolean => state()?.config.deps.interopDefault !== false;

/** It is empty once a worker is torn down, which is when the last mocks are undone. */
export const testFile = (): string => state()?.filepath ?? '';

/** With the test file, it tells one run of that file from the next. */
export const currentRun = (): object => state()?.ctx;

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
