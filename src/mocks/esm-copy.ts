// Has Node run the modules that esm-link.ts works out, and clears up after them.
import { cannotCopy } from '../errors';
import { ask, runModuleText } from '../hooks/esm-client';
import { nodeRegistry } from '../hooks/state';
import { runAsync, runSync } from '../hooks/steps';
import { overlay } from '../runtime/overlay';
import { literal } from '../transform/text';
import { keepCoverageOfCopies } from './coverage';
import { linkCopy, linkRoute, type Link } from './esm-link';
import type { Parcel } from './generated-modules';
import { importReal } from './real';
import type { Session } from './session';
import { awaitHooks, type Unit } from './units';

/** What the hooks may drop. They are told with the next definition, which saves a round trip. */
const finished: string[] = [];
/** The links of a session are made in turn, since each may refer to an earlier one's copies. */
const turns = new WeakMap<Session, Promise<unknown>>();

const importOf =
  (session: Session, unit: Unit) => async (specifier: unknown, options?: ImportCallOptions) =>
    importFor(session, unit, String(specifier), options);

const createLink = (session: Session, via: Link['via']): Link => ({
  session,
  via,
  modules: [],
  parcels: new Map(),
  claims: new Map(),
  scopes: [],
  importFor: (unit) => importOf(session, unit),
});

/** Hands a link to the hooks and the registry, and gives the function that takes it back. */
function define({ modules, parcels, claims }: Link): () => void {
  const registry = nodeRegistry();
  keepCoverageOfCopies();
  if (modules.length > 0) ask('define', { modules, forget: finished.splice(0) });
  for (const [url, parcel] of parcels)
    registry.hooks.parcels.set(
      url,
      (set: Parameters<Parcel>[0]) => (parcels.delete(url), parcel(set)),
    );
  claims.forEach((claim, url) => registry.claims.set(url, claim));
  return () => {
    for (const { url } of modules) {
      registry.hooks.parcels.delete(url);
      registry.claims.delete(url);
      finished.push(url);
    }
  };
}

/** A loader in front of ours, such as the one behind `mock.module`, can take an import away. */
function assertDelivered({ session, parcels }: Link): void {
  if (parcels.size === 0) return;
  throw cannotCopy(
    session.plan.root.target.id,
    'another loader took over an import that is mocked here. Mock each module with one tool only.',
  );
}

/** A link that failed was never defined, so a later import must not count on its copies. */
function abandon({ session, modules }: Link): void {
  for (const [id, url] of session.moduleCopies) {
    if (modules.some((module) => module.url === url)) session.moduleCopies.delete(id);
  }
}

async function importLinked(
  session: Session,
  steps: (link: Link) => ReturnType<typeof linkRoute>,
): Promise<{ namespace: object } | undefined> {
  const link = createLink(session, 'import');
  const linking = async (): Promise<[string | undefined, () => void]> => {
    try {
      return [await runAsync(steps(link)), define(link)];
    } catch (error) {
      abandon(link);
      throw error;
    }
  };
  const turn = turns.get(session)?.then(linking, linking) ?? linking();
  turns.set(session, turn);
  const [url, release] = await turn;
  if (url === undefined) return undefined;
  try {
    // In a cycle a copy's function can be called before the copy's own imports have run.
    if (link.claims.size > 1) for (const scope of link.scopes) await import(scope);
    const namespace = await import(url);
    assertDelivered(link);
    return { namespace };
  } finally {
    release();
  }
}

export async function importRoot(session: Session): Promise<object> {
  const { root } = session.plan;
  const { namespace } = (await importLinked(session, (link) => linkCopy(link, root)))!;
  if (root.skipped) nodeRegistry().hooks.skippedCopies.set(namespace, root.skipped);
  return namespace;
}

/** A copy's `import()`. The same request gives the same namespace, as it does in Node. */
export async function importFor(
  session: Session,
  importer: Unit,
  specifier: string,
  options?: ImportCallOptions,
): Promise<unknown> {
  await awaitHooks();
  const route = session.plan.route(importer, specifier, 'import');
  const { target } = route.request;
  if (!route.mock && !route.copy) return importReal(specifier, importer.target.id, options);
  const imported = await importLinked(session, function* (link) {
    const standsFor = route.mock
      ? yield* session.double(route.mock, route.request, 'import')
      : target!.id;
    const url = session.imported.get(standsFor) ?? (yield* linkRoute(link, importer, route, []));
    session.imported.set(standsFor, url!);
    return url;
  });
  return imported!.namespace;
}

/** A copy's `require` of an ES module that must be copied too. */
export function requireCopy(session: Session, unit: Unit): unknown {
  const link = createLink(session, 'require');
  const url = runSync(linkCopy(link, unit));
  const release = define(link);
  try {
    const scopes = link.scopes.map((scope) => `import${literal(scope)};`).join('');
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
