// Vitest as a host of copies.
import { toPath, toPosix } from '../../../../config/paths';
import { mendInInspector, type Figures } from '../../../../coverage/inspector';
import { asRunnersScript } from '../../../../coverage/runner-scripts';
import { unstubbed } from '../../../../isolation';
import type { ModuleInfo } from '../../../../mocks/modules';
import { once } from '../../../../shared/once';
import { moduleById } from '../../../../runtime/registry/modules';
import { runnerLookup } from '../../../../runtime/registry/runner';
import { createRunnerMocks } from '../../../vm/host';
import { inspect } from '../../../copying/inspect';
import { forgetCompiled } from '../../../vm/scripts';
import { queryOf } from '../../../../mocks/modules';
import type { Load, RunnerModules, Surroundings } from '../../../vm/runner';
import type { RunnerMocks } from '../../../common/runner';
import {
  beforeWorkerEnds,
  capabilitiesOfWorker,
  currentRun,
  isCoveredByV8,
  isMockedByVitest,
  placementOf,
  requireOf,
  settleMocks,
  testFile,
  type Namespace,
} from './internals';
import { esCopiesOf, type Vitest } from './linker';
import { createInterceptor } from './loader';
import { createModules, viteIdOf } from './modules';
import type { NativeModules } from './native';
import { nativeInVm } from './native-in-vm';

function placeCopies(figures: Figures): void {
  figures.result = figures.result.map((script) =>
    asRunnersScript(script, () => placementOf(toPosix(toPath(script.url)))),
  );
}

/** The result gives the mocks of the test file that is running. */
export function startHost(address: string): () => RunnerMocks {
  const capabilities = capabilitiesOfWorker();
  const { context, vmLoader } = capabilities;
  const modules = createModules(address, capabilities);
  if (isCoveredByV8()) mendInInspector('copies', placeCopies);

  const native = once((): NativeModules => {
    if (vmLoader && context) return nativeInVm(vmLoader, context, modules);
    return unstubbed((): typeof import('./native-by-node') => require('./native-by-node'))
      .nativeByNode;
  });
  let hasMocked = false;

  /** While a `mock()` is in force, Vitest's own import of a package would get that. */
  async function importReal(info: ModuleInfo, importers?: string[]): Promise<Namespace> {
    const { target, kind, isMockedByHost } = info;
    const isNative = hasMocked && !isMockedByHost && (kind === 'builtin' || isExternal(target));
    if (!isNative) return capabilities.importShared(modules.urlOf(target), testFile(), importers);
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
    await capabilities.learnSourceMap(module, modules.codeOf(target));
  }

  const vitest: Vitest = { capabilities, modules, importReal, learnSourceMap };

  const intercept = createInterceptor(vitest, {
    native,
    onImport: noticeNextFile,
    inspect(url, from) {
      const { target } = modules.resolve(url, from, 'import');
      return target && inspect(runner, target, 'import');
    },
  });

  function surroundingsOf(load: Load, info: ModuleInfo): Surroundings {
    // CommonJS cannot wait for its map, which then serves the errors that come later.
    learnSourceMap(info).catch(() => {});
    const importFrom = (url: unknown): Promise<object> =>
      esCopiesOf(vitest, load).importFrom(info, url);
    return { variables: { __vite_ssr_dynamic_import__: importFrom } };
  }

  const runner: RunnerModules = {
    context,
    prepare: settleMocks,
    resolve: modules.resolve,
    viaOf: () => 'import',
    describe: (target, _, replaced) => modules.describe(target, replaced),
    codeOf: ({ target }) => modules.codeOf(target),
    scriptNameOf: ({ target }) =>
      capabilities.namesQueries ? toPosix(target.id) + queryOf(target) : target.id,
    // `vi.mock` does not reach a `require`, whose targets have no id of Vite's.
    isMocked: (target) => Boolean(target.format) && isMockedByVitest(viteIdOf(target)),
    isCurrent: (record) =>
      moduleById(record.id) === record && runnerLookup()?.currentInstance(record) === record,
    requireFrom: (file) => requireOf(capabilities, file),
    requireShared: (id) =>
      hasMocked ? native().requireShared(id) : requireOf(capabilities, __filename)(id),
    surroundingsOf,
    createEsCopies: (load) => esCopiesOf(vitest, load),
    intercept(mock) {
      hasMocked = true;
      return intercept(mock);
    },
  };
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
