// Vitest as a host of copies. The API loads this file when a test first calls `load` or `mock`.
import { compileFunction } from 'node:vm';
import { toPath, toPosix } from '../../../../config/paths';
import type { Load, Namespace } from '../../../../copies/host';
import { mendInInspector, type Figures } from '../../../../coverage/inspector';
import { asRunnersScript } from '../../../../coverage/runner-scripts';
import { needsNodeLoader } from '../../../../errors';
import { unstubbed } from '../../../../isolation';
import { childrenOf, queryOf, type ModuleInfo } from '../../../../mocks/modules';
import { moduleById } from '../../../../runtime/registry/modules';
import { runnerLookup } from '../../../../runtime/registry/runner';
import { once } from '../../../../shared/once';
import type { RunnerMocks } from '../../../common/runner';
import { createRunnerMocks } from '../../../vm/host';
import type { Extras, VmRunner } from '../../../vm/runner';
import { forgetCompiled } from '../../../vm/scripts';
import type { Provided } from '../../runner';
import {
  beforeWorkerEnds,
  currentRun,
  internalsOfWorker,
  isCoveredByV8,
  mockOfVitest,
  placementOf,
  requireOf,
  settleMocks,
  testFile,
} from './internals';
import { createLinker, type Vitest } from './linker';
import { createLoader, filesBehindMock } from './loader';
import { createModules, viteIdOf } from './modules';
import { nativeInVm, type NativeLoader } from './native-in-vm';

function placeCopies(figures: Figures): void {
  figures.result = figures.result.map((script) =>
    asRunnersScript(script, () => placementOf(toPosix(toPath(script.url)))),
  );
}

/** Cloudflare's pool has a `node:vm` that can do nothing. */
function assertRunsInNode(): void {
  try {
    compileFunction('');
  } catch {
    const fix = 'This pool of Vitest does not run in Node. Use replaceImports() or vi.mock.';
    throw needsNodeLoader('load', fix);
  }
}

/** The result gives the mocks of the test file that is running. */
function startHost(provided: Provided): () => RunnerMocks {
  assertRunsInNode();
  const internals = internalsOfWorker(provided.runner);
  const { context, vmLoader } = internals;
  if (isCoveredByV8()) mendInInspector('copies', placeCopies);

  const native = once((): NativeLoader => {
    if (vmLoader) return nativeInVm(vmLoader, modules);
    return unstubbed((): typeof import('./native-by-node') => require('./native-by-node'))
      .nativeByNode;
  });
  const modules = createModules(provided, internals, native);
  let hasMocked = false;

  /** While a `mock()` is in force, Vitest's own import of a package would get that. */
  async function importReal(info: ModuleInfo, importers?: string[]): Promise<Namespace> {
    const { target, kind, isMockedByHost } = info;
    const isLeftToNode = kind === 'builtin' || modules.isExternal(target.id);
    const isNative = hasMocked && !isMockedByHost && isLeftToNode;
    if (!isNative) return internals.importShared(modules.urlOf(target), testFile(), importers);
    if (kind === 'module') return native().importShared(target.url);
    return { default: native().requireShared(target.id) };
  }

  const mapped = new Set<string>();

  async function learnSourceMap(info: ModuleInfo): Promise<void> {
    const { target } = info;
    if (mapped.has(target.url) || modules.isExternal(target.id)) return;
    mapped.add(target.url);
    const code = (): Promise<string> => modules.known(() => modules.codeOf(info));
    await internals.learnSourceMap(viteIdOf(target), modules.urlOf(target), code);
  }

  function extrasOf(load: Load, info: ModuleInfo): Extras {
    // CommonJS cannot wait for its map, which then serves the errors that come later.
    learnSourceMap(info).catch(() => {});
    return { variables: { __vite_ssr_dynamic_import__: load.importerOf(info) } };
  }

  const required = requireOf(internals, __filename).cache;
  const runner: VmRunner = {
    context,
    prepare: settleMocks,
    resolve: modules.resolve,
    rehearse: modules.rehearse,
    viaOf: () => 'import',
    describe: modules.describe,
    codeOf: modules.codeOf,
    scriptNameOf: ({ target }) =>
      internals.namesQueries ? toPosix(target.id) + queryOf(target) : target.id,
    // `vi.mock` does not reach what Node resolves, which has no id of Vite's.
    isMocked: (target) => Boolean(target.format) && mockOfVitest(viteIdOf(target)) !== undefined,
    filesBehindMock: (file) => filesBehindMock(internals, file),
    isCurrent: (record) =>
      moduleById(record.id) === record && runnerLookup()?.currentInstance(record) === record,
    requireFrom: (file) => requireOf(internals, file),
    requireShared: (id) =>
      hasMocked ? native().requireShared(id) : requireOf(internals, __filename)(id),
    extrasOf,
    requiredBy: (file) => childrenOf(required[file]),
    createLinker: (load, imports) => createLinker(vitest, load, imports),
    loaders() {
      hasMocked = true;
      return [loader, native()];
    },
  };
  const vitest: Vitest = { internals, modules, runner, native, importReal, learnSourceMap };
  const loader = createLoader(vitest, provided, noticeNextFile);
  const api = createRunnerMocks(runner);

  // With `isolate: false`, one worker runs many files, and nothing tells us when one has ended.
  let current = { file: testFile(), run: currentRun() };
  beforeWorkerEnds(api.endAllMocks);

  function noticeNextFile(): void {
    if (current.file === testFile() && current.run === currentRun()) return;
    current = { file: testFile(), run: currentRun() };
    api.endAllMocks();
    loader.forgetCallers();
    modules.forget();
    forgetCompiled();
  }

  return () => {
    noticeNextFile();
    return api;
  };
}

let mocksOfFile: (() => RunnerMocks) | undefined;

export const mocksInVitest = (provided: Provided): RunnerMocks =>
  (mocksOfFile ??= startHost(provided))();
