// The ES modules of one load. They are modules of `node:vm`, as Jest's own are, and are linked to those.
import vm = require('node:vm');
import { dirname } from 'node:path';
import { isOwnPath } from '../../../../config/own-files';
import { toPath, toPosix } from '../../../../config/paths';
import type { Imported, Imports, Linker, Load, Namespace, Run } from '../../../../copies/host';
import { instanceKey, targetOrThrow, type ModuleInfo } from '../../../../mocks/modules';
import { runAsync } from '../../../../pipeline/steps';
import { isObject } from '../../../../runtime/intrinsics';
import { watchForTwins } from '../../../../runtime/registry/twins';
import { literal } from '../../../../transform/literals';
import { createMemo } from '../../../vm/memo';
import { moduleOfMock, moduleOfValues } from '../../../vm/modules';
import type { VmRunner } from '../../../vm/runner';
import { givenValuesOf, isDebugged, textOfCopy } from '../../../vm/scripts';
import type { Bridge } from '../bridge';
import type { LinkGraph } from './link-graph';
import { importOf } from './loader';

export interface Jest {
  bridge: Bridge;
  runner: VmRunner;
  graph: LinkGraph;
}

type Module = vm.Module | Promise<vm.Module>;

/** The module from which a copy imports what shadows its globals. */
const SCOPE = 'expropriate:scope';

const texts = createMemo<string>();
/** By the text. An ES copy has to be a new module, but V8 can reuse what it compiled for the first. */
const compiled = new Map<string, Buffer>();
/** A tail imports our runtime by its path, which has to run only once. */
const runtimeFiles = createMemo<Promise<vm.Module>>();

/** Node's types leave this method out. */
type Cacheable = vm.SourceTextModule & { createCachedData(): Buffer };

function compile(bridge: Bridge, text: string, options: vm.SourceTextModuleOptions): vm.Module {
  // Code that V8 reads back has no counters.
  if (bridge.isCounted || isDebugged()) return new vm.SourceTextModule(text, options);

  const cachedData = compiled.get(text);
  const module = new vm.SourceTextModule(text, { ...options, cachedData });
  if (!cachedData) compiled.set(text, (module as Cacheable).createCachedData());
  return module;
}

/** The exports that Jest gives to CommonJS: its own properties, and the whole as the default. */
function wrapperValues(exports: unknown): [string, unknown][] {
  const names = isObject(exports) ? Object.keys(exports).filter((name) => name !== 'default') : [];
  const named = names.map((name): [string, unknown] => [name, (exports as Namespace)[name]]);
  return [...named, ['default', exports]];
}

/** The `import()` of a copy of either kind, as `node:vm` wants it. */
export function dynamicImportOf(
  { context }: Bridge,
  load: Load,
  info: ModuleInfo,
): (specifier: string) => Promise<vm.Module> {
  return async (specifier) => {
    const imported = await load.importFrom(info, specifier);
    if (imported instanceof vm.Module) return imported;

    // `import()` waits for a module that exports `then`, and so gives whatever that resolves to.
    const then = (resolve: (value: object) => void): void => resolve(imported.namespace);
    return moduleOfValues(context, [['then', then]]);
  };
}

export function createLinker(jest: Jest, load: Load, imports: Imports<Module>): Linker<Module> {
  const { bridge, runner, graph } = jest;
  const { context } = bridge;
  const awaitTwin = watchForTwins();

  function fillMeta(meta: object, info: ModuleInfo, module: vm.Module): void {
    const { id, url } = info.target;
    const resolve = (specifier: string): string =>
      targetOrThrow(runner.resolve(specifier, id, 'import')).url;
    const usual = { url, filename: id, dirname: dirname(id), resolve, main: false };
    Object.assign(meta, usual, { jest: bridge.jestObjectOf(id) }, load.router.metaOf(info));
    awaitTwin(meta, { ...load.awaitedCopyOf(info), namespace: () => module.namespace });
  }

  /** It cannot be given arguments, so it imports what shadows its globals. */
  function copy(info: ModuleInfo): vm.Module {
    const shadows = Object.entries({ ...load.globalsOf(info), ...givenValuesOf(load, info) });
    const names = shadows.map(([name]) => name);
    const foot = names.length > 0 ? `import{${names.join()}}from${literal(SCOPE)};` : '';

    const text = texts([instanceKey(info), info.replaced, foot], () =>
      textOfCopy(runner, info, { head: '', foot }),
    );
    const module = compile(bridge, text, {
      context,
      identifier: runner.scriptNameOf(info),
      initializeImportMeta: (meta) => fillMeta(meta, info, module),
      importModuleDynamically: dynamicImportOf(bridge, load, info),
    });
    return graph.own(module, async (specifier) => {
      if (specifier === SCOPE) return moduleOfValues(context, shadows);
      if (isOwnPath(toPosix(toPath(specifier)))) {
        return runtimeFiles([specifier], () => bridge.findImport(specifier, info.target.id));
      }
      return runAsync(imports.follow(info, specifier, { canAwait: true }));
    });
  }

  function real({ kind, target }: ModuleInfo): Module {
    // Jest 30.4.0 would give compiled CommonJS without its `module.exports`.
    if (kind === 'commonjs') {
      return moduleOfValues(context, wrapperValues(runner.requireShared(target.id)));
    }
    return bridge.findReal(...importOf(target.url, load.router.test));
  }

  const run: Run<Module> = (find) =>
    graph.run(async () => runAsync(find)) as Promise<vm.Module & Imported>;

  return {
    copy,
    mock: ({ shape, fill, real }) =>
      graph.own(moduleOfMock(context, shape, fill), async () => real!.module()),
    // As in Jest, CommonJS runs while its importer is linked.
    commonJs: (exports) => moduleOfValues(context, wrapperValues(exports())),
    shared: ({ specifier, importer }) => bridge.findImport(specifier, importer),
    real,
    run,
    import: (importer, specifier) => imports.dynamic(importer, { specifier }, run),
  };
}
