// The `require` of a copy that belongs to a `load`, which asks the router about each dependency.
import { asksForCreateRequire, withCreateRequire } from '../../../../copies/load/create-require';
import type { Route } from '../../../../mocks/routes/types';
import type { ModuleInfo, Request } from '../../../../mocks/modules';
import type { CopyLinks } from '../../../../runtime/registry/records';
import { requireFrom, resolve } from '../../lookup/resolve';
import type { LoadedModule } from '../../node-module';
import type { Load } from '../types';
import { requireLike, type Require } from './module';
import { runCommonJsCopy } from './run';
import { sourceToCopy } from './source';

function exportsBy(load: Load, importer: ModuleInfo, route: Route, real: Require): unknown {
  switch (route.to) {
    case 'mock':
      return route.exports();
    case 'copy':
      return load.requireCopy(route.copy);
    case 'shared':
      return load.nodeModuleFor(importer, route.request) ?? real(route.request.specifier);
  }
}

export function nodeModuleFor(
  load: Load,
  importer: ModuleInfo,
  request: Request,
): object | undefined {
  if (!asksForCreateRequire(importer, request)) return undefined;

  return withCreateRequire(process.getBuiltinModule('node:module'), (from) =>
    requireLike(from, (specifier) => {
      const route = load.router.route(importer, { specifier, via: 'require', from });
      return exportsBy(load, importer, route, requireFrom(from));
    }),
  );
}

function linksOf({ records }: Load, file: string, mocked: Set<string | undefined>): CopyLinks {
  return {
    dependency(specifier) {
      const { target } = resolve(specifier, file, 'require');
      return target && records.get(target.id);
    },
    sourceOfImport: ({ from }) => ({ kind: mocked.has(from) ? 'own-variable' : 'real' }),
  };
}

/** `started` stands for `require.cache`: a copy is there from before its body runs, for cycles. */
export function runRoutedCopy(
  load: Load,
  info: ModuleInfo,
  started: Map<string, LoadedModule>,
): unknown {
  const file = info.target.id;
  const known = started.get(file);
  if (known) return known.exports;

  const { router } = load;
  const mocked = new Set<string>();

  function answer(specifier: string, real: Require): unknown {
    const route = router.route(info, { specifier, via: 'require' });
    if (route.to === 'mock') mocked.add(specifier);
    return exportsBy(load, info, route, real);
  }

  const { main } = router.options;
  try {
    const { module, record } = runCommonJsCopy(file, sourceToCopy(file), {
      from: router.test,
      isMain: main && info === router.root,
      mainModule: main ? started.get(router.root.target.id) : undefined,
      replace: info.replaced && { names: info.replaced, values: router.replacements },
      globals: load.globalsOf(info),
      links: linksOf(load, file, mocked),
      require: answer,
      import: load.importerOf(info),
      onStart: (module) => started.set(file, module),
    });
    if (record) load.records.set(file, record);
    return module.exports;
  } catch (error) {
    // As in Node, a module that threw runs again when it is next required.
    started.delete(file);
    throw error;
  }
}
