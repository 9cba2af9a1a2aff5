// The ES copies of one load. Vite has made each module the body of a function, which imports and
// exports through its arguments. A copy is a call of that function with arguments of ours.
import { toPosix } from '../../../../config/paths';
import type { MockRoute, Route, Wish } from '../../../../mocks/routes/types';
import { ANYTHING, NOTHING, wishOf } from '../../../../copies/load/es-modules';
import { instanceKey, type ModuleInfo, type Real } from '../../../../mocks/modules';
import { runAsync } from '../../../../pipeline/steps';
import { watchForTwins } from '../../../../runtime/registry/twins';
import { createModule, wrapperVariablesOf } from '../../../../copies/commonjs';
import { awaitedCopyOf } from '../../../copying/links';
import { runAsFunction } from '../../../vm/scripts';
import type { EsCopies, Load } from '../../../vm/runner';
import type { Capabilities, Namespace } from './internals';
import { createEvaluations, type Evaluable, type Evaluation } from './evaluations';
import { usualMetaOf, withLastingEnv } from './meta';
import type { Modules } from './modules';
import {
  asInNode,
  createMockNamespace,
  createNamespace,
  exportAll,
  exportName,
  namespaceOfCommonJs,
} from './namespaces';
import { createSpecifiers } from './specifiers';

export interface Vitest {
  capabilities: Capabilities;
  modules: Modules;
  learnSourceMap(info: ModuleInfo): Promise<unknown>;
  /** The shared instance that a mock stands on. */
  importReal(info: ModuleInfo, importers?: string[]): Promise<Namespace>;
}

interface VitestEsCopies extends EsCopies {
  /** The `import()` of a copy of either kind. */
  importFrom(importer: ModuleInfo, url: unknown, waiting?: Evaluation): Promise<object>;
}

/** A namespace travels in a box, as it may export `then`. */
type Boxed = Promise<{ namespace: Namespace }>;

function createEsCopies(vitest: Vitest, load: Load): VitestEsCopies {
  const { capabilities, modules } = vitest;
  const { router } = load;
  const evaluate = createEvaluations();
  const awaitTwin = watchForTwins();
  const specifiers = createSpecifiers(modules, router);
  /** To be called once the import that is under way has run. */
  const afterwards: (() => void)[] = [];

  function esCopy(info: ModuleInfo): Evaluable {
    const file = info.target.id;
    const namespace = createNamespace();
    awaitTwin(namespace, { ...awaitedCopyOf(load, info), namespace: () => namespace });

    async function run(self: Evaluation): Promise<void> {
      await vitest.learnSourceMap(info);
      const meta = { ...(await usualMetaOf(capabilities, file)), ...router.metaOf(info) };
      const variables = {
        __vite_ssr_exports__: namespace,
        __vite_ssr_import_meta__: withLastingEnv(meta),
        __vite_ssr_import__: (url: string) => importStatic(info, url, self),
        __vite_ssr_dynamic_import__: (url: unknown) => importFrom(info, url, self),
        __vite_ssr_exportAll__: (other: unknown) => exportAll(namespace, other),
        __vite_ssr_exportName__: (name: string, get: () => unknown) =>
          exportName(namespace, name, get),
        // Vitest gives these to an ES module too.
        ...wrapperVariablesOf(createModule(load, info, namespace), file),
      };
      await runAsFunction(load, info, { variables });
      specifiers.assertAllRouted(info);
    }
    return { namespace, run };
  }

  async function copyOf(info: ModuleInfo, importer?: Evaluation): Boxed {
    if (info.kind === 'module') return evaluate(instanceKey(info), () => esCopy(info), importer);
    return { namespace: namespaceOfCommonJs(load.requireCopy(info)) };
  }

  async function realOf({ info, isCopied }: Real, importer?: Evaluation): Boxed {
    if (!isCopied) return { namespace: asInNode(await vitest.importReal(info), info.kind) };
    if (info.kind === 'module') return copyOf(info, importer);
    return { namespace: { default: load.requireCopy(info) } };
  }

  async function mockOf(route: MockRoute, wish: Wish, importer?: Evaluation): Boxed {
    const { key, shape, real, fill } = await runAsync(route.module(wish, { canAwait: true }));

    function mockModule(): Evaluable {
      const { namespace, receiverWith } = createMockNamespace(
        shape,
        real?.info.kind === 'commonjs',
      );
      async function run(self: Evaluation): Promise<void> {
        const behind = real && (await realOf(real, self));
        afterwards.push(fill(receiverWith(behind?.namespace)));
      }
      return { namespace, run };
    }
    return evaluate(key, mockModule, importer);
  }

  async function follow(
    importer: ModuleInfo,
    route: Route,
    { url, wish, waiting }: { url: string; wish: Wish; waiting?: Evaluation },
  ): Promise<Namespace> {
    if (route.to === 'mock') return (await mockOf(route, wish, waiting)).namespace;
    if (route.to === 'copy') return (await copyOf(route.copy, waiting)).namespace;

    const nodeModule = load.nodeModuleFor(importer, route.request);
    if (nodeModule) return namespaceOfCommonJs(nodeModule);
    const { target } = route.request;
    const isRelative = url.startsWith('.');
    return capabilities.importShared(
      target && isRelative ? modules.urlOf(target) : url,
      toPosix(importer.target.id),
    );
  }

  async function importStatic(
    importer: ModuleInfo,
    url: string,
    waiting: Evaluation,
  ): Promise<object> {
    const specifier = specifiers.writtenAs(importer, url);
    // Our tail has added it, or one of Vite's own last steps has.
    if (specifier === undefined) return capabilities.importShared(url, toPosix(importer.target.id));

    const route = router.route(importer, { specifier, via: 'import' });
    return follow(importer, route, { url, wish: wishOf(importer, specifier), waiting });
  }

  async function finishing<T>(work: Promise<T>): Promise<T> {
    const result = await work;
    for (const each of afterwards.splice(0)) each();
    return result;
  }

  async function importFrom(
    importer: ModuleInfo,
    given: unknown,
    waiting?: Evaluation,
  ): Promise<object> {
    const url = String(given);
    const specifier = specifiers.writtenAs(importer, url) ?? url;

    const route = router.route(importer, { specifier, via: 'import' });
    const namespace = await finishing(follow(importer, route, { url, wish: ANYTHING, waiting }));
    return route.to === 'mock' ? route.namespace(namespace) : namespace;
  }

  return {
    importFrom,
    importRoot: async () => (await finishing(copyOf(router.root))).namespace,
    importReal: (real) => finishing(realOf(real)),
    importMock: async (route) => void (await finishing(mockOf(route, NOTHING))),
  };
}

const byLoad = new WeakMap<Load, VitestEsCopies>();

export function esCopiesOf(vitest: Vitest, load: Load): VitestEsCopies {
  const copies = byLoad.get(load) ?? createEsCopies(vitest, load);
  byLoad.set(load, copies);
  return copies;
}
