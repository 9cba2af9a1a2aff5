// Has Node run the modules that esm-batch.ts works out, and clears up after them.
import { cannotCopy } from '../../errors';
import { define, defineForImport, runModuleText } from '../../node/channel/client';
import type { Definition } from '../../node/channel/protocol';
import { nodeRegistry } from '../../node/state';
import { runAsync, runSync, type Steps } from '../../pipeline/steps';
import { overlay } from '../../runtime/overlay';
import { literal } from '../../transform/text';
import { keepCoverageOfCopies } from '../../node/coverage/copies';
import { addCopy, addRoute, type Batch } from './esm-batch';
import type { Parcel } from './generated-modules';
import type { Route } from '../plan';
import { importReal } from '../doubles/real';
import type { Session } from './types';
import { awaitHooks, type ModuleInfo } from '../plan/module-info';

/** What the hooks may drop. They are told with the next definition, which saves a round trip. */
const finished: string[] = [];
/** The batches of a session are made in turn, since each may refer to an earlier one's copies. */
const turns = new WeakMap<Session, Promise<unknown>>();

const importOf =
  (session: Session, info: ModuleInfo) => async (specifier: unknown, options?: ImportCallOptions) =>
    importFor(session, info, String(specifier), options);

const createBatch = (session: Session, via: Batch['via']): Batch => ({
  session,
  via,
  modules: [],
  parcels: new Map(),
  awaitedCopies: new Map(),
  scopes: [],
  importFor: (info) => importOf(session, info),
});

const definitionOf = ({ modules }: Batch): Definition => ({ modules, forget: finished.splice(0) });

/** Hands a batch's values to the registry, and gives the function that takes them back. */
function lend({ modules, parcels, awaitedCopies }: Batch): () => void {
  const registry = nodeRegistry();
  keepCoverageOfCopies();
  for (const [url, parcel] of parcels) {
    registry.hooks.parcels.set(
      url,
      (set: Parameters<Parcel>[0]) => (parcels.delete(url), parcel(set)),
    );
  }
  awaitedCopies.forEach((adopt, url) => registry.awaitedCopies.set(url, adopt));
  return () => {
    for (const { url } of modules) {
      registry.hooks.parcels.delete(url);
      registry.awaitedCopies.delete(url);
      finished.push(url);
    }
  };
}

/** A loader in front of ours, such as the one behind `mock.module`, can take an import away. */
function assertDelivered({ session, parcels }: Batch): void {
  if (parcels.size === 0) return;
  throw cannotCopy(
    session.plan.root.target.id,
    'another loader took over an import that is mocked here. Mock each module with one tool only.',
  );
}

/** A batch that failed was never defined, so a later import must not count on its copies. */
function abandon({ session, modules }: Batch): void {
  for (const [id, url] of session.moduleCopies) {
    if (modules.some((module) => module.url === url)) session.moduleCopies.delete(id);
  }
}

async function run(batch: Batch, specifier: string): Promise<object> {
  const release = lend(batch);
  try {
    // In a cycle a copy's function can be called before the copy's own imports have run.
    if (batch.awaitedCopies.size > 1) for (const scope of batch.scopes) await import(scope);
    const namespace = await import(specifier);
    assertDelivered(batch);
    return namespace;
  } finally {
    release();
  }
}

export async function importRoot(session: Session): Promise<object> {
  const { root } = session.plan;
  const batch = createBatch(session, 'import');
  const url = await runAsync(addCopy(batch, root));
  const isAlone = batch.awaitedCopies.size === 1;
  if (!isAlone) define(definitionOf(batch));
  const namespace = await run(batch, isAlone ? defineForImport(definitionOf(batch), url) : url);
  if (root.skipped) nodeRegistry().hooks.skippedCopies.set(namespace, root.skipped);
  return namespace;
}

/** The same request gives the same module, as it does in Node. */
function* addImport(batch: Batch, importer: ModuleInfo, route: Route): Steps<string> {
  const { session } = batch;
  try {
    const standsFor = route.mock
      ? yield* session.double(route.mock, route.request, 'import')
      : route.request.target!.id;
    const url = session.imported.get(standsFor) ?? (yield* addRoute(batch, importer, route, []))!;
    session.imported.set(standsFor, url);
    if (batch.modules.length > 0) define(definitionOf(batch));
    return url;
  } catch (error) {
    abandon(batch);
    throw error;
  }
}

/** A copy's `import()`. */
export async function importFor(
  session: Session,
  importer: ModuleInfo,
  specifier: string,
  options?: ImportCallOptions,
): Promise<unknown> {
  await awaitHooks();
  const route = session.plan.route(importer, specifier, 'import');
  if (!route.mock && !route.copy) return importReal(specifier, importer.target.id, options);
  const batch = createBatch(session, 'import');
  const linking = (): Promise<string> => runAsync(addImport(batch, importer, route));
  const turn = turns.get(session)?.then(linking, linking) ?? linking();
  turns.set(session, turn);
  return run(batch, await turn);
}

/** A copy's `require` of an ES module that must be copied too. */
export function requireCopy(session: Session, info: ModuleInfo): unknown {
  const batch = createBatch(session, 'require');
  const url = runSync(addCopy(batch, info));
  define(definitionOf(batch));
  const release = lend(batch);
  try {
    const scopes = batch.scopes.map((scope) => `import${literal(scope)};`).join('');
    const namespace = runModuleText(`${scopes}export*as copy from${literal(url)};`).copy as Record<
      string,
      unknown
    >;
    if ('module.exports' in namespace) return namespace['module.exports'];
    return 'default' in namespace ? overlay(namespace, { __esModule: true }) : namespace;
  } finally {
    release();
  }
}
