// Has Node run a batch, for each of the ways in which a load comes to need one.
import { overlay, overridesOf } from '../../../../mocks/doubles/overlay';
import type { MockRoute } from '../../../../mocks/routes/types';
import { ANYTHING, NOTHING } from '../../../../copies/load/es-modules';
import type { Attributes, ModuleInfo, Real } from '../../../../mocks/modules';
import { runAsync, runSync, type Steps } from '../../../../pipeline/steps';
import { literal } from '../../../../transform/literals';
import { awaitHooks, define, defineForImport, runModuleText } from '../../channel/client';
import { importModule } from '../../code-cache/uncached';
import { beginLoadingCopy, endLoadingCopy, noteReasonOfCopy } from '../../thread/loading';
import { attributesIn, importShared } from '../shared';
import type { Load } from '../types';
import { addEsCopy, addMock, addReal, addRoute } from './add';
import { createBatch, definitionOf, finish, workOut, type Batch } from './batch';

type Namespace = Record<string, unknown>;

const lastTurns = new WeakMap<Load, Promise<unknown>>();
/** Each `require` of one module must give the same object. */
const flaggedNamespaces = new WeakMap<Namespace, object>();

async function run(batch: Batch, specifier: string, attributes?: Attributes): Promise<Namespace> {
  beginLoadingCopy();
  try {
    // In a cycle a copy's function can be called before the copy's own imports have run.
    if (batch.copies.size > 1) {
      for (const scope of batch.scopes) await importModule(scope);
    }

    const options = attributes && { with: attributes as Record<string, string> };
    const namespace = await importModule(specifier, options);
    finish(batch);
    return namespace;
  } finally {
    endLoadingCopy();
  }
}

/** Works a batch out and tells the hooks of it. It waits for earlier ones, whose copies it may refer to. */
function defineInTurn<T>(batch: Batch, steps: Steps<T>): Promise<T> {
  async function work(): Promise<T> {
    const result = await runAsync(workOut(batch, steps));
    if (batch.modules.length > 0) define(definitionOf(batch));
    return result;
  }

  const earlier = lastTurns.get(batch.load);
  const turn = earlier ? earlier.then(work, work) : work();
  lastTurns.set(batch.load, turn);
  return turn;
}

export async function importRoot(load: Load): Promise<object> {
  const { root } = load.router;
  const batch = createBatch(load, { canAwait: true });
  const url = await runAsync(workOut(batch, addEsCopy(batch, root)));

  // A lone copy takes just one import, which can carry its definition along.
  let specifier = url;
  if (batch.copies.size === 1) specifier = defineForImport(definitionOf(batch), url);
  else define(definitionOf(batch));
  const namespace = await run(batch, specifier);

  const reason = root.whyOutOfReach();
  if (reason) noteReasonOfCopy(namespace, reason);
  return namespace;
}

export async function importReal(load: Load, real: Real): Promise<{ namespace: Namespace }> {
  const batch = createBatch(load, { canAwait: true });
  const { url, importAttributes } = await defineInTurn(batch, addReal(batch, real));
  return { namespace: await run(batch, url, importAttributes) };
}

export async function importMock(load: Load, route: MockRoute): Promise<void> {
  const batch = createBatch(load, { canAwait: true });
  const url = await defineInTurn(batch, addMock(batch, route, NOTHING));
  await run(batch, url);
}

/** The `import()` of a copy of either kind. */
export async function importFromCopy(
  load: Load,
  importer: ModuleInfo,
  specifier: string,
  options?: ImportCallOptions,
): Promise<unknown> {
  await awaitHooks();
  const attributes = attributesIn(options);
  const route = load.router.route(importer, { specifier, via: 'import', attributes });

  const batch = createBatch(load, { canAwait: true });
  const url = await defineInTurn(batch, addRoute(batch, importer, route, ANYTHING));
  if (url === undefined) return importShared(specifier, importer.target.id, options);

  const namespace = await run(batch, url);
  return route.to === 'mock' ? route.namespace(namespace) : namespace;
}

/** What Node's `require` makes of a namespace. */
function asRequired(namespace: Namespace): unknown {
  if ('module.exports' in namespace) return namespace['module.exports'];
  if (!('default' in namespace) || '__esModule' in namespace) return namespace;

  const flagged =
    flaggedNamespaces.get(namespace) ?? overlay(namespace, overridesOf({ __esModule: true }));
  flaggedNamespaces.set(namespace, flagged);
  return flagged;
}

/** A copy's `require` of an ES module that must be copied too. */
export function requireEsCopy(load: Load, info: ModuleInfo): unknown {
  const batch = createBatch(load, { canAwait: false });
  const url = runSync(workOut(batch, addEsCopy(batch, info)));
  define(definitionOf(batch));

  beginLoadingCopy();
  try {
    const scopes = batch.scopes.map((scope) => `import ${literal(scope)};`).join('');
    const { copy } = runModuleText(`${scopes} export * as copy from ${literal(url)};`);
    finish(batch);
    return asRequired(copy as Namespace);
  } finally {
    endLoadingCopy();
  }
}
