// Vitest as a host of copies.
import { toPath, toPosix } from '../../../../config/paths';
import type { Load, Namespace } from '../../../../copies/host';
import { mendInInspector, type Figures } from '../../../../coverage/inspector';
import { asRunnersScript } from '../../../../coverage/runner-scripts';
import { unstubbed } from '../../../../isolation';
import { childrenOf, queryOf, type ModuleInfo } from '../../../../mocks/modules';
import { moduleById } from '../../../../runtime/registry/modules';
import { runnerLookup } from '../../../../runtime/registry/runner';
import { once } from '../../../../shared/once';
import type { RunnerMocks } from '../../../common/runner';
import { createRunnerMocks } from '../../../vm/host';
import type { Extras, VmRunner } from '../../../vm/runner';
import { forgetCompiled } from '../../../vm/scripts';
import {
  beforeWorkerEnds,
  currentRun,
  internalsOfWorker,
  isCoveredByV8,
  isMockedByVitest,
  placementOf,
  requireOf,
  settleMocks,
  testFile,
} from './internals';
import { createLinker, type Vitest } from './linker';
import { createLoader } from './loader';
import { createModules, viteIdOf } from './modules';
import { nativeInVm, type NativeLoader } from './native-in-vm';

function placeCopies(figures: Figures): void {
  figures.result = figures.result.map((script) =>
    asRunnersScript(script, () => placementOf(toPosix(toPath(script.url)))),
  );
}

/** The result gives the mocks of the test file that is running. */
export function startHost(address: string): () => RunnerMocks {
  const internals = internalsOfWorker();
  const { context, vmLoader } = internals;
  const modules = createModules(address, internals);
  if (isCoveredByV8()) mendInInspector('copies', placeCopies);

  const native = once((): NativeLoader => {
    if (vmLoader && context) return nativeInVm(vmLoader, context, modules);
    return unstubbed((): typeof import('./native-by-node') => require('./native-by-node'))
      .nativeByNode;
  });
  let hasMocked = false;

  /** While a `mock()` is in force, Vitest's own import of a package would get that. */
  async function importReal(info: ModuleInfo, importers?: string[]): Promise<Namespace> {
    const { target, kind, isMockedByHost } = info;
    const isNative = hasMocked && !isMockedByHost && (kind === 'builtin' || isExternal(target));
    if (!isNative) return internals.importShared(modules.urlOf(target), testFile(), importers);
    if (kind === 'module') return native().importShared(target.url);
    return { default: native().requireShared(target.id) };
  }

  const isExternal = (target: ModuleInfo['target']): boolean =>
    target.url.startsWith('file:') && modules.describe(target).isExternal === true;

  const mapped = new Set<string>();

  async function learnSourceMap({ target }: ModuleInfo): Promise<void> {
    if (mapped.has(target.url) || isExternal(target)) return;
    mapped.add(target.url);
    const module = { id: viteIdOf(target), url: modules.urlOf(target) };
    await internals.learnSourceMap(module, modules.codeOf(target));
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
    viaOf: () => 'import',
    describe: modules.describe,
    codeOf: ({ target }) => modules.codeOf(target),
    scriptNameOf: ({ target }) =>
      internals.namesQueries ? toPosix(target.id) + queryOf(target) : target.id,
    // `vi.mock` does not reach a `require`, whose targets have no id of Vite's.
    isMocked: (target) => Boolean(target.format) && isMockedByVitest(viteIdOf(target)),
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
  const vitest: Vitest = { internals, modules, runner, importReal, learnSourceMap };
  const loader = createLoader(vitest, noticeNextFile);
  const api = createRunnerMocks(runner);

  // With `isolate: false`, one worker runs many files, and nothing tells us when one has ended.
  let current = { file: testFile(), run: currentRun() };
  beforeWorkerEnds(api.endAllMocks);

  function noticeNextFile(): void {
    if (current.file === testFile() && current.run === currentRun()) return;
    current = { file: testFile(), run: currentRun() };
    api.endAllMocks();
    modules.forget();
    forgetCompiled();
  }

  return () => {
    noticeNextFile();
    return api;
  };
}
