// Has Node run the modules that esm-link.ts works out, and clears up after them.
import { cannotCopy } from '../errors';
import { define, defineForImport, runModuleText } from '../hooks/esm-client';
import type { Definition } from '../hooks/esm-protocol';
import { nodeRegistry } from '../hooks/state';
import { runAsync, runSync, type Steps } from '../hooks/steps';
import { overlay } from '../runtime/overlay';
import { literal } from '../transform/text';
import { keepCoverageOfCopies } from './coverage';
import { linkCopy, linkRoute, type Link } from './esm-link';
import type { Parcel } from './generated-modules';
import type { Route } from './plan';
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

const definitionOf = ({ modules }: Link): Definition => ({ modules, forget: finished.splice(0) });

/** Hands a link's values to the registry, and gives the function that takes them back. */
function lend({ modules, parcels, claims }: Link): () => void {
  const registry = nodeRegistry();
  keepCoverageOfCopies();
  for (const [url, parcel] of parcels) {
    registry.hooks.parcels.set(
      url,
      (set: Parameters<Parcel>[0]) => (parcels.delete(url), parcel(set)),
    );
  }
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

async function run(link: Link, specifier: string): Promise<object> {
  const release = lend(link);
  try {
    // In a cycle a copy's function can be called before the copy's own imports have run.
    if (link.claims.size > 1) for (const scope of link.scopes) await import(scope);
    const namespace = await import(specifier);
    assertDelivered(link);
    return namespace;
  } finally {
    release();
  }
}

export async function importRoot(session: Session): Promise<object> {
  const { root } = session.plan;
  const link = createLink(session, 'import');
  const url = await runAsync(linkCopy(link, root));
  const isAlone = link.claims.size === 1;
  if (!isAlone) define(definitionOf(link));
  const namespace = await run(link, isAlone ? defineForImport(definitionOf(link), url) : url);
  if (root.skipped) nodeRegistry().hooks.skippedCopies.set(namespace, root.skipped);
  return namespace;
}

/** The same request gives the same module, as it does in Node. */
function* linkImport(link: Link, importer: Unit, route: Route): Steps<string> {
  const { session } = link;
  try {
    const standsFor = route.mock
      ? yield* session.double(route.mock, route.request, 'import')
      : route.request.target!.id;
    const url = session.imported.get(standsFor) ?? (yield* linkRoute(link, importer, route, []))!;
    session.imported.set(standsFor, url);
    if (link.modules.length > 0) define(definitionOf(link));
    return url;
  } catch (error) {
    abandon(link);
    throw error;
  }
}

/** A copy's `import()`. */
export async function importFor(
  session: Session,
  importer: Unit,
  specifier: string,
  options?: ImportCallOptions,
): Promise<unknown> {
  await awaitHooks();
  const route = session.plan.route(importer, specifier, 'import');
  if (!route.mock && !route.copy) return importReal(specifier, importer.target.id, options);
  const link = createLink(session, 'import');
  const linking = (): Promise<string> => runAsync(linkImport(link, importer, route));
  const turn = turns.get(session)?.then(linking, linking) ?? linking();
  turns.set(session, turn);
  return run(link, await turn);
}

/** A copy's `require` of an ES module that must be copied too. */
export function requireCopy(session: Session, unit: Unit): unknown {
  const link = createLink(session, 'require');
  const url = runSync(linkCopy(link, unit));
  define(definitionOf(link));
  const release = lend(link);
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
