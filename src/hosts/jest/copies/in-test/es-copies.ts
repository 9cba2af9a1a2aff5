// The ES copies of one load. They are modules of `node:vm`, as Jest's own are, and are linked to those.
import { dirname } from 'node:path';
import type vm = require('node:vm');
import { isOwnPath } from '../../../../config/own-files';
import type { MockRoute, Route, Wish } from '../../../../mocks/routes/types';
import { ANYTHING, NOTHING, wishOf } from '../../../../copies/load/es-modules';
import { instanceKey, type ModuleInfo, type Real } from '../../../../mocks/modules';
import { runAsync } from '../../../../pipeline/steps';
import { isObject } from '../../../../runtime/intrinsics';
import { watchForTwins } from '../../../../runtime/registry/twins';
import { literal } from '../../../../transform/literals';
import { awaitedCopyOf } from '../../../copying/links';
import { createMemo } from '../../../vm/memo';
import { shadowsOf, textOfCopy, withoutDeclared } from '../../../vm/scripts';
import type { EsCopies, Load } from '../../../vm/runner';
import { moduleOfMock, moduleOfValues } from '../../../vm/modules';
import type { Bridge } from '../bridge';
import { compileModule } from './compile';
import { createLinker } from './linker';

/** The module from which a copy imports what shadows its globals. */
const SCOPE = 'expropriate:scope';

const texts = createMemo<string>();
/** A tail imports our runtime by its path, which has to run only once. */
const runtimeFiles = createMemo<Promise<vm.Module>>();

type Namespace = Record<string, unknown>;

interface JestEsCopies extends EsCopies {
  /** The `import()` of a copy of either kind. */
  importFrom(importer: ModuleInfo, specifier: string): Promise<vm.Module>;
}

/** The exports that Jest gives to CommonJS: its own properties, and the whole as the default. */
function wrapperValues(exports: unknown): [string, unknown][] {
  const names = isObject(exports) ? Object.keys(exports).filter((name) => name !== 'default') : [];
  const named = names.map((name): [string, unknown] => [name, (exports as Namespace)[name]]);
  return [...named, ['default', exports]];
}

function createEsCopies(bridge: Bridge, load: Load): JestEsCopies {
  const { context } = bridge;
  const { router, runner } = load;
  const linker = createLinker(bridge);
  const awaitTwin = watchForTwins();
  /** By what each stands for. */
  const modules = new Map<string, vm.Module | Promise<vm.Module>>();
  /** To be called once the import that is under way has run. */
  const afterwards: (() => void)[] = [];

  function kept(key: string, make: () => vm.Module | Promise<vm.Module>): Promise<vm.Module> {
    const module = modules.get(key) ?? make();
    modules.set(key, module);
    return Promise.resolve(module);
  }

  function fillMeta(meta: object, info: ModuleInfo, module: vm.Module): void {
    const { id, url } = info.target;
    const resolve = (specifier: string): string => {
      const { target, failure } = runner.resolve(specifier, id, 'import');
      if (failure) throw Object.assign(new Error(failure.message), failure);
      return target.url;
    };
    const usual = { url, filename: id, dirname: dirname(id), resolve, main: false };
    Object.assign(meta, usual, { jest: bridge.jestObjectOf(id) }, router.metaOf(info));
    awaitTwin(meta, { ...awaitedCopyOf(load, info), namespace: () => module.namespace });
  }

  /** It cannot be given arguments, so it imports what shadows its globals. */
  function makeEsCopy(info: ModuleInfo): vm.Module {
    const shadows = withoutDeclared(shadowsOf(load, info), info);
    const names = shadows.map(([name]) => name);
    const foot = names.length > 0 ? `import{${names.join()}}from${literal(SCOPE)};` : '';

    const text = texts([instanceKey(info), info.replaced, foot], () =>
      textOfCopy(load, info, { head: '', foot }),
    );
    const module = compileModule(bridge, text, {
      context,
      identifier: runner.scriptNameOf(info),
      initializeImportMeta: (meta) => fillMeta(meta, info, module),
      importModuleDynamically: (specifier) => importFrom(info, specifier),
    });
    return linker.own(module, async (specifier) => {
      if (specifier === SCOPE) return moduleOfValues(context, shadows);
      if (isOwnPath(specifier)) {
        return runtimeFiles([specifier], () => linker.shared(specifier, info.target.id));
      }
      const route = router.route(info, { specifier, via: 'import' });
      return moduleOfRoute(info, route, wishOf(info, specifier));
    });
  }

  /** As in Jest, CommonJS runs while its importer is linked. */
  const copyOf = (info: ModuleInfo): Promise<vm.Module> =>
    kept(instanceKey(info), () =>
      info.kind === 'module'
        ? makeEsCopy(info)
        : moduleOfValues(context, wrapperValues(load.requireCopy(info))),
    );

  const realOf = ({ info, isCopied }: Real): Promise<vm.Module> =>
    isCopied ? copyOf(info) : linker.real(info.target.url, router.test);

  async function mockOf(route: MockRoute, wish: Wish): Promise<vm.Module> {
    const { key, shape, real, fill } = await runAsync(route.module(wish, { canAwait: true }));
    return kept(key, () => {
      const module = moduleOfMock(context, shape, (receiver) => afterwards.push(fill(receiver)));
      return linker.own(module, () => realOf(real as Real));
    });
  }

  function moduleOfRoute(importer: ModuleInfo, route: Route, wish: Wish): Promise<vm.Module> {
    if (route.to === 'mock') return mockOf(route, wish);
    if (route.to === 'copy') return copyOf(route.copy);

    const nodeModule = load.nodeModuleFor(importer, route.request);
    if (nodeModule) return moduleOfValues(context, wrapperValues(nodeModule));
    return linker.shared(route.request.specifier, importer.target.id);
  }

  async function run(find: () => Promise<vm.Module>): Promise<vm.Module> {
    const module = await linker.run(find);
    for (const work of afterwards.splice(0)) work();
    return module;
  }

  async function importFrom(importer: ModuleInfo, specifier: string): Promise<vm.Module> {
    const route = router.route(importer, { specifier, via: 'import' });
    const module = await run(() => moduleOfRoute(importer, route, ANYTHING));
    if (route.to !== 'mock') return module;

    const namespace = route.namespace(module.namespace as Namespace);
    if (namespace === module.namespace) return module;
    // `import()` waits for a module that exports `then`, and so gives whatever that resolves to.
    const then = (resolve: (value: object) => void): void => resolve(namespace);
    return moduleOfValues(context, [['then', then]]);
  }

  return {
    importFrom,
    importRoot: async () => (await run(() => copyOf(router.root))).namespace,
    importReal: async (real) => ({
      namespace: (await run(() => realOf(real))).namespace as Namespace,
    }),
    importMock: async (route) => void (await run(() => mockOf(route, NOTHING))),
  };
}

const byLoad = new WeakMap<Load, JestEsCopies>();

export function esCopiesOf(bridge: Bridge, load: Load): JestEsCopies {
  const copies = byLoad.get(load) ?? createEsCopies(bridge, load);
  byLoad.set(load, copies);
  return copies;
}
