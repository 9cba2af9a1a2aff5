// Jest's own `require` and `import`, as a `mock()` needs them.
import type vm = require('node:vm');
import { toPath } from '../../../../config/paths';
import type { Instance, Interceptor, Loader } from '../../../../copies/host';
import type { ImportEdge } from '../../../../copies/mock/ledger';
import { importsInTexts } from '../../../../copies/mock/undo';
import { runnerLookup } from '../../../../runtime/registry/runner';
import type { Outline } from '../../../../transform/types';
import { createMockModules } from '../../../vm/modules';
import type { Bridge } from '../bridge';

export interface JestLoader extends Loader {
  /** `work` must require one module, which is then the real one. */
  requirePastMocks<T>(work: () => T): T;
  /** The shared instance of an ES module, even while `mock()` has it replaced. */
  importPastMocks(url: string, importer: string): Promise<vm.Module>;
}

/** Jest 29 drops the query of a URL, and keeps that of a path. */
const specifierOf = (url: string): string =>
  url.startsWith('file:') && url.includes('?') ? toPath(url) + new URL(url).search : url;

export function createLoader(bridge: Bridge): JestLoader {
  const { context, esLoader } = bridge;
  const { resolveModule, loadCjsAsEsm } = esLoader;
  const mockModules = createMockModules(context);
  let isNextPastMocks = false;

  function requirePastMocks<T>(work: () => T): T {
    isNextPastMocks = true;
    try {
      return work();
    } finally {
      isNextPastMocks = false;
    }
  }

  const importReal = (specifier: string, importer: string): Promise<vm.Module> =>
    resolveModule.call(esLoader, specifier, importer, context);

  function intercept(interceptor: Interceptor): () => void {
    bridge.handleRequires((specifier, file, real) => {
      const isPastMocks = isNextPastMocks;
      isNextPastMocks = false;
      if (isPastMocks) return real();

      const [commonJs] = bridge.registries();
      return interceptor.require(specifier, { file, module: commonJs.get(file) }, real);
    });

    esLoader.resolveModule = async (specifier, importer) => {
      const behind = mockModules.realBehind(importer);
      if (behind) return importReal(specifierOf(behind.url), behind.importer);

      const { target } = bridge.resolve(specifier, importer, 'import');
      const mock = interceptor.import({ specifier, via: 'import', importer, target });
      return mock ? mockModules.moduleOf(mock) : importReal(specifier, importer);
    };
    // Jest gives CommonJS to an import by way of `require`, and that import has had its answer.
    esLoader.loadCjsAsEsm = (...args) => requirePastMocks(() => loadCjsAsEsm.apply(esLoader, args));
    const stopOneByOne = bridge.importOneByOne();

    return () => {
      bridge.handleRequires(undefined);
      Object.assign(esLoader, { resolveModule, loadCjsAsEsm });
      stopOneByOne();
    };
  }

  const instances = (): [string, Instance][] =>
    bridge
      .registries()
      .flatMap((each) =>
        [...each].map(([key, module]): [string, Instance] => [module.identifier ?? key, module]),
      );

  function earlierImports(): ImportEdge[] {
    const loaded = new Set(instances().map(([file]) => file));
    const required = [...loaded].flatMap((file) =>
      bridge.requiredBy(file).map(({ id }): ImportEdge => [id, file]),
    );
    const outlineOf = (file: string): Outline | undefined =>
      loaded.has(file) ? bridge.describe(file).outline : undefined;
    return [...required, ...importsInTexts(bridge, [], outlineOf)];
  }

  function forget(holders: Set<string>): void {
    const files = new Set([...holders].filter((file) => file !== bridge.testFile));
    for (const registry of bridge.registries()) {
      for (const [key, { identifier }] of registry) {
        if (files.has(identifier ?? key)) registry.delete(key);
      }
    }
    for (const file of files) runnerLookup()?.forgetInstances?.(file);
  }

  return {
    intercept,
    instances,
    earlierImports,
    forget,
    requirePastMocks,
    importPastMocks: (url, importer) => importReal(specifierOf(url), importer),
  };
}
