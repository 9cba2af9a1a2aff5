// Has Node run the modules that esm-batch.ts works out, and clears up after them.
import { cannotCopy } from '../../errors';
import { awaitHooks, define, defineForImport, runModuleText } from '../../node/channel/client';
import type { Attributes, Definition, Importer } from '../../node/channel/protocol';
import { keepCoverageOfCopies } from '../../node/coverage/at-exit';
import { importModule } from '../../node/dynamic-code';
import { nodeRegistry } from '../../node/state';
import { runAsync, runSync, type Steps } from '../../pipeline/steps';
import { create } from '../../runtime/intrinsics';
import { literal } from '../../transform/text';
import { exportOf } from '../doubles/interop';
import { overlay, overridesOf } from '../doubles/overlay';
import type { Real, Route } from '../plan';
import { requestOf } from '../plan/keys';
import type { ModuleInfo } from '../plan/module-info';
import { answersAnyName } from './double-modules';
import { addCopy, addReal, addRoute, type Batch } from './esm-batch';
import { importReal } from './real';
import type { Session } from './types';

type Namespace = Record<string, unknown>;

/** What the hooks may drop. They are told with the next definition, which saves a round trip. */
const finished: string[] = [];
/** The batches of a session are made in turn, since each may refer to an earlier one's copies. */
const turns = new WeakMap<Session, Promise<unknown>>();
const required = new WeakMap<object, unknown>();

export const importerOf =
  (session: Session, info: ModuleInfo): Importer =>
  async (specifier, options): Promise<unknown> =>
    importFor(session, info, String(specifier), options);

const createBatch = (session: Session, canAwait: boolean): Batch => ({
  session,
  canAwait,
  modules: [],
  parcels: new Map(),
  awaitedCopies: new Map(),
  scopes: [],
  afterwards: [],
  importerOf: (info) => importerOf(session, info),
});

const definitionOf = ({ modules }: Batch): Definition => ({ modules, forget: finished.splice(0) });

/**
 * Hands a batch's values to the registry, where each stays until its module has run. A batch that
 * fails leaves modules in Node that a later import can still run.
 */
function handOver({ parcels, awaitedCopies }: Batch): void {
  const registry = nodeRegistry();
  keepCoverageOfCopies();
  for (const [url, parcel] of parcels) {
    registry.hooks.parcels.set(url, (receiver) => {
      registry.hooks.parcels.delete(url);
      parcel(receiver);
    });
  }
  awaitedCopies.forEach((adopt, url) => registry.awaitedCopies.set(url, adopt));
}

/** Works a batch out. If that fails, Node has seen none of it, so no later import may count on it. */
function* planned<T>(batch: Batch, steps: Steps<T>): Steps<T> {
  try {
    const result = yield* steps;
    handOver(batch);
    return result;
  } catch (error) {
    const { urls } = batch.session;
    for (const [key, url] of urls) {
      if (batch.modules.some((module) => module.url === url)) urls.delete(key);
    }
    throw error;
  }
}

function finish({ session, modules, parcels, afterwards }: Batch): void {
  const registry = nodeRegistry();
  // A loader in front of ours, such as the one behind `mock.module`, can take an import away.
  if ([...parcels.keys()].some((url) => registry.hooks.parcels.has(url))) {
    throw cannotCopy(
      session.plan.root.target.id,
      'another loader took over an import that is mocked here. Mock each module with one tool only.',
    );
  }
  afterwards.forEach((each) => each());
  for (const { url, evaluatesImports } of modules) {
    registry.awaitedCopies.delete(url);
    registry.replacements.delete(url);
    if (!evaluatesImports) finished.push(url);
  }
}

async function run(batch: Batch, specifier: string, attributes?: Attributes): Promise<Namespace> {
  const { hooks } = nodeRegistry();
  hooks.loadingCopies++;
  try {
    // In a cycle a copy's function can be called before the copy's own imports have run.
    if (batch.awaitedCopies.size > 1) for (const scope of batch.scopes) await importModule(scope);
    const namespace = await importModule(
      specifier,
      attributes && { with: attributes as Record<string, string> },
    );
    finish(batch);
    return namespace;
  } finally {
    hooks.loadingCopies--;
  }
}

/** Gives the batch's own result, with the hooks told of its modules. */
function inTurn<T>(batch: Batch, steps: Steps<T>): Promise<T> {
  const { session } = batch;
  const work = async (): Promise<T> => {
    const result = await runAsync(planned(batch, steps));
    if (batch.modules.length > 0) define(definitionOf(batch));
    return result;
  };
  const turn = turns.get(session)?.then(work, work) ?? work();
  turns.set(session, turn);
  return turn;
}

export async function importRoot(session: Session): Promise<object> {
  const { root } = session.plan;
  const batch = createBatch(session, true);
  const url = await runAsync(planned(batch, addCopy(batch, root)));
  const isAlone = batch.awaitedCopies.size === 1;
  if (!isAlone) define(definitionOf(batch));
  const namespace = await run(batch, isAlone ? defineForImport(definitionOf(batch), url) : url);
  if (root.skipped) nodeRegistry().hooks.skippedCopies.set(namespace, root.skipped);
  return namespace;
}

/** What `require` would give for a real module, by way of `import()`. */
export async function importExports(session: Session, real: Real): Promise<{ exports: unknown }> {
  const batch = createBatch(session, true);
  const { url, importAttributes } = await inTurn(batch, addReal(batch, real));
  const namespace = await run(batch, url, importAttributes);
  return { exports: real.info.kind === 'module' ? namespace : namespace.default };
}

export async function importDouble(
  session: Session,
  importer: ModuleInfo,
  route: Route,
): Promise<void> {
  const batch = createBatch(session, true);
  await run(
    batch,
    (await inTurn(batch, addRoute(batch, importer, route, { names: [], takesAll: false })))!,
  );
}

/** A namespace must know its names beforehand, and nothing tells which of a Proxy's will be read. */
function openNamespace(session: Session, { mock, request }: Route, namespace: Namespace): object {
  const double = session.double(mock!, request);
  return new Proxy(create(namespace) as Namespace, {
    get: (_, name) =>
      name in namespace ? Reflect.get(namespace, name) : exportOf(double, name as string),
  });
}

/** A copy's `import()`. */
async function importFor(
  session: Session,
  importer: ModuleInfo,
  specifier: string,
  options?: ImportCallOptions,
): Promise<unknown> {
  await awaitHooks();
  const { plan } = session;
  const request = requestOf(
    specifier,
    importer.target.id,
    'import',
    options?.with as Attributes | undefined,
  );
  const route = plan.route(importer, request);
  const batch = createBatch(session, true);
  const url = await inTurn(batch, addRoute(batch, importer, route, { names: [], takesAll: true }));
  if (url === undefined) return importReal(specifier, importer.target.id, options);
  const namespace = await run(batch, url);
  const isOpen = route.mock && answersAnyName(route.mock) && !plan.behind(route.mock, request);
  return isOpen ? openNamespace(session, route, namespace) : namespace;
}

function asRequiredModule(namespace: Namespace): unknown {
  if ('module.exports' in namespace) return namespace['module.exports'];
  if (!('default' in namespace) || '__esModule' in namespace) return namespace;
  if (!required.has(namespace)) {
    required.set(namespace, overlay(namespace, overridesOf({ __esModule: true })));
  }
  return required.get(namespace);
}

/** A copy's `require` of an ES module that must be copied too. */
export function requireCopy(session: Session, info: ModuleInfo): unknown {
  const batch = createBatch(session, false);
  const url = runSync(planned(batch, addCopy(batch, info)));
  define(definitionOf(batch));
  const { hooks } = nodeRegistry();
  hooks.loadingCopies++;
  try {
    const scopes = batch.scopes.map((scope) => `import ${literal(scope)};`).join('');
    const { copy } = runModuleText(`${scopes} export * as copy from ${literal(url)};`);
    finish(batch);
    return asRequiredModule(copy as Namespace);
  } finally {
    hooks.loadingCopies--;
  }
}
