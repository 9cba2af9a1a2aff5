// The ES modules of one load. Vite has made each module the body of a function, which imports and
// exports through its arguments. A copy is a call of that function with arguments of ours.
import { toPosix } from '../../../../config/paths';
import type {
  GeneratedMock,
  Imported,
  Imports,
  Linker,
  Load,
  Namespace,
  Run,
} from '../../../../copies/host';
import type { ModuleInfo, Request } from '../../../../mocks/modules';
import { runAsync, type Steps } from '../../../../pipeline/steps';
import { watchForTwins } from '../../../../runtime/registry/twins';
import { createInstance } from '../../../vm/commonjs';
import type { VmRunner } from '../../../vm/runner';
import { givenValuesOf, runAsFunction } from '../../../vm/scripts';
import { evaluatedOnce, type Evaluation } from './evaluations';
import { pathOfModule, type Internals } from './internals';
import { usualMetaOf, withLastingEnv } from './meta';
import type { Modules } from './modules';
import type { NativeLoader } from './native-in-vm';
import {
  asInNode,
  createMockNamespace,
  createNamespace,
  exportAll,
  exportName,
  namespaceOfCommonJs,
  withInteropOfExternal,
  withoutInterop,
} from './namespaces';
import { createSpecifiers } from './specifiers';

export interface Vitest {
  internals: Internals;
  modules: Modules;
  runner: VmRunner;
  native(): NativeLoader;
  learnSourceMap(info: ModuleInfo): Promise<unknown>;
  /** The shared instance that a mock stands on. */
  importReal(info: ModuleInfo, importers?: string[]): Promise<Namespace>;
}

/** The circumstances of one import. */
interface Import {
  /** What Vite has written for the specifier. */
  url?: string;
  /** The module that is waiting for it. */
  importer?: Evaluation;
  /** A mock is to stand on it, which takes the namespace that Node would give. */
  isBehindMock?: true;
}

/** Vite does not link ahead: to import a module is to run it. */
type Module = (circumstances: Import) => Promise<Imported>;

export function createLinker(vitest: Vitest, load: Load, imports: Imports<Module>): Linker<Module> {
  const { internals, modules, runner } = vitest;
  const awaitTwin = watchForTwins();
  const specifiers = createSpecifiers(modules, load.router);

  async function run(find: Steps<Module>, circumstances: Import = {}): Promise<Imported> {
    const module = await runAsync(find);
    return module(circumstances);
  }

  /** A package that Vitest leaves to Node gets from its imports what Node would give. */
  function asSeenBy(info: ModuleInfo, imported: Imported): Imported {
    const isExternal = modules.isExternal(info.target.id);
    return isExternal ? { namespace: withoutInterop(imported.namespace) } : imported;
  }

  async function importStatic(info: ModuleInfo, url: string, self: Evaluation): Promise<Imported> {
    const specifier = await specifiers.writtenAs(info, url);
    // Our tail has added it, or one of Vite's own last steps has.
    if (specifier === undefined) {
      return { namespace: await internals.importShared(url, toPosix(info.target.id)) };
    }

    const find = imports.follow(info, specifier, { canAwait: true });
    return asSeenBy(info, await run(find, { url, importer: self }));
  }

  async function runImportCall(
    info: ModuleInfo,
    url: string,
    self?: Evaluation,
  ): Promise<Imported> {
    const specifier = (await specifiers.writtenAs(info, url)) ?? url;
    const runModule: Run<Module> = (find) => run(find, { url, importer: self });
    return asSeenBy(info, await imports.dynamic(info, { specifier }, runModule));
  }

  const importDynamic: typeof runImportCall = (...args) =>
    internals.asImport(runImportCall(...args));

  function copy(info: ModuleInfo): Module {
    const file = info.target.id;
    const isExternal = modules.isExternal(file);
    const namespace = createNamespace();
    awaitTwin(namespace, { ...load.awaitedCopyOf(info), namespace: () => namespace });

    const evaluate = evaluatedOnce(namespace, async (self) => {
      const [usualMeta] = await Promise.all([
        usualMetaOf(internals, file, { isExternal }),
        modules.known(() => modules.codeOf(info)),
        vitest.learnSourceMap(info),
      ]);
      const meta = { ...usualMeta, ...load.router.metaOf(info) };
      const variables = {
        __vite_ssr_exports__: namespace,
        __vite_ssr_import_meta__: isExternal ? meta : withLastingEnv(meta),
        __vite_ssr_import__: async (url: string) => (await importStatic(info, url, self)).namespace,
        __vite_ssr_dynamic_import__: async (url: unknown) =>
          (await importDynamic(info, String(url), self)).namespace,
        __vite_ssr_exportAll__: (other: unknown) => exportAll(namespace, other),
        __vite_ssr_exportName__: (name: string, get: () => unknown) =>
          exportName(namespace, name, get),
        // Vitest gives Node's five variables to an ES module too, if it runs that itself.
        ...(isExternal
          ? load.globalsOf(info)
          : load.variablesOf(info, createInstance(runner, load, pathOfModule(file), namespace))),
        ...givenValuesOf(load, info),
      };
      await runAsFunction(runner, info, { variables });
      specifiers.assertAllRouted(info);
    });

    const view = { namespace: isExternal ? withInteropOfExternal(namespace, info) : namespace };
    return async ({ importer, isBehindMock }) => {
      const imported = await evaluate(importer);
      return isBehindMock ? imported : view;
    };
  }

  function mock({ shape, real, fill }: GeneratedMock<Module>): Module {
    const { namespace, receiverWith } = createMockNamespace(shape, real?.info.kind === 'commonjs');
    let isFilled = false;

    async function fillFromReal(importer: Evaluation | undefined): Promise<void> {
      const behind = await real?.module()({ importer, isBehindMock: true });
      if (!isFilled) fill(receiverWith(behind?.namespace));
      isFilled = true;
    }

    const evaluate = evaluatedOnce(namespace, fillFromReal);
    return async ({ importer }) => {
      const imported = await evaluate(importer);
      // In a cycle the real module is waiting for this import, which gets what that has so far.
      if (!isFilled) await fillFromReal(importer);
      return imported;
    };
  }

  function shared({ specifier, importer, target }: Request): Module {
    return async ({ url = specifier }) => {
      if (modules.isExternal(importer)) {
        const native = vitest.native();
        const found = target ?? native.resolveImport(specifier, importer);
        return { namespace: await native.importShared(found.url) };
      }
      const asked = target && url.startsWith('.') ? modules.urlOf(target) : url;
      return { namespace: await internals.importShared(asked, toPosix(importer)) };
    };
  }

  return {
    copy,
    mock,
    commonJs:
      (exports) =>
      async ({ isBehindMock }) => ({
        namespace: isBehindMock ? { default: exports() } : namespaceOfCommonJs(exports()),
      }),
    shared,
    real: (info) => async () => ({ namespace: asInNode(await vitest.importReal(info), info.kind) }),
    run,
    import: (importer, url) => importDynamic(importer, url),
  };
}
