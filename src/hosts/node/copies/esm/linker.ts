// Has Node run the ES modules of one load, a batch at a time.
import type { Imported, Imports, Linker, Load, Namespace } from '../../../../copies/host';
import { overlay, overridesOf } from '../../../../mocks/doubles/overlay';
import { attributesOf } from '../../../../mocks/es-module/names';
import type { Attributes, ModuleInfo, Target } from '../../../../mocks/modules';
import { runAsync, runSync, type Steps } from '../../../../pipeline/steps';
import { literal } from '../../../../transform/literals';
import { awaitHooks, define, defineForImport, runModuleText } from '../../channel/client';
import type { Resolved } from '../../channel/protocol';
import { importModule } from '../../code-cache/uncached';
import { beginLoadingCopy, endLoadingCopy } from '../../thread/loading';
import { attributesIn, importShared } from '../shared';
import { createBatch, definitionOf, finish, workOut, type Batch, type EsModule } from './batch';
import { commonJsModule, copiedModule, generatedModule } from './modules';

/** Each `require` of one module must give the same object. */
const flaggedNamespaces = new WeakMap<Namespace, object>();

/** What Node's `require` makes of a namespace. */
function asRequired(namespace: Namespace): unknown {
  if ('module.exports' in namespace) return namespace['module.exports'];
  if (!('default' in namespace) || '__esModule' in namespace) return namespace;

  const flagged =
    flaggedNamespaces.get(namespace) ?? overlay(namespace, overridesOf({ __esModule: true }));
  flaggedNamespaces.set(namespace, flagged);
  return flagged;
}

const sharedModule = (target: Target | undefined, importAttributes?: Attributes): EsModule => ({
  resolved: target ? { url: target.url, format: target.format, importAttributes } : null,
});

/** Works a batch out and tells the hooks of it. `specifier` is then the one to import. */
function* prepare(
  batch: Batch,
  find: Steps<EsModule>,
  isRoot: (module: EsModule) => boolean,
): Steps<{ module: EsModule; specifier: string }> {
  const module = yield* find;
  yield* workOut(batch, module);
  const url = module.resolved?.url ?? '';

  // A lone root takes just one import, which can carry its definition along.
  const isLoneRoot = isRoot(module) && batch.copies.size === 1;
  if (isLoneRoot) return { module, specifier: defineForImport(definitionOf(batch), url) };

  if (batch.modules.length > 0) define(definitionOf(batch));
  return { module, specifier: url };
}

export function createLinker(load: Load, imports: Imports<EsModule>): Linker<EsModule> {
  const { root } = load.router;
  let rootModule: EsModule | undefined;
  const isRoot = (module: EsModule): boolean => module === rootModule;
  let lastTurn: Promise<unknown> | undefined;

  function copy(info: ModuleInfo): EsModule {
    const module = copiedModule({ load, imports, info });
    if (info === root) rootModule = module;
    return module;
  }

  /** A batch waits for the earlier ones, whose copies it may refer to. */
  function inTurn<T>(steps: Steps<T>): Promise<T> {
    const work = (): Promise<T> => runAsync(steps);
    const turn = lastTurn ? lastTurn.then(work, work) : work();
    lastTurn = turn;
    return turn;
  }

  async function run(
    find: Steps<EsModule>,
    importIfShared?: () => Promise<Namespace>,
  ): Promise<Imported> {
    const batch = createBatch({ canAwait: true });
    const { module, specifier } = await inTurn(prepare(batch, find, isRoot));
    if (!module.addTo && importIfShared) return { namespace: await importIfShared() };

    beginLoadingCopy();
    try {
      // In a cycle a copy's function can be called before the copy's own imports have run.
      if (batch.copies.size > 1) {
        for (const scope of batch.scopes) await importModule(scope);
      }
      const attributes = module.addTo ? undefined : module.resolved?.importAttributes;
      const options = attributes && { with: attributes as Record<string, string> };
      const namespace = await importModule(specifier, options);
      finish(batch, root);
      return { namespace };
    } finally {
      endLoadingCopy();
    }
  }

  function requireCopy(module: EsModule): unknown {
    const batch = createBatch({ canAwait: false });
    runSync(workOut(batch, module));
    define(definitionOf(batch));

    beginLoadingCopy();
    try {
      const scopes = batch.scopes.map((scope) => `import ${literal(scope)};`).join('');
      const { url } = module.resolved as Resolved;
      const { copy } = runModuleText(`${scopes} export * as copy from ${literal(url)};`);
      finish(batch, root);
      return asRequired(copy as Namespace);
    } finally {
      endLoadingCopy();
    }
  }

  return {
    copy,
    mock: generatedModule,
    commonJs: commonJsModule,
    needsNamesAhead: true,
    shared: ({ target }) => sharedModule(target, target?.importAttributes),
    real: (info) => sharedModule(info.target, attributesOf(info)),
    run,
    require: requireCopy,

    async import(importer, specifier, options) {
      await awaitHooks();
      const call = { specifier, attributes: attributesIn(options) };
      const importIfShared = (): Promise<Namespace> =>
        importShared(specifier, importer.target.id, options);
      return imports.dynamic(importer, call, (find) => run(find, importIfShared));
    },
  };
}
