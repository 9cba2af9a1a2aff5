// Works out the modules that one import of a copy needs, before Node is asked for any of them.
import { createRequire } from 'node:module';
import { readText } from '../../config/files';
import { warn } from '../../config/log';
import { cannotCopy } from '../../errors';
import { isMeasuringCoverage } from '../../node/coverage/measuring';
import { toPath } from '../../node/paths';
import { SCHEME, SCOPE, type Resolved, type VirtualModule } from '../../node/channel/protocol';
import { requireFrom, type Via } from '../../node/lookup/resolve';
import { nodeRegistry } from '../../node/state';
import type { Steps } from '../../pipeline/steps';
import { outlineOnDisk } from '../../pipeline/on-disk';
import { isObject, keys } from '../../runtime/intrinsics';
import { overlay } from '../../runtime/overlay';
import type { ModuleRecord } from '../../runtime/types';
import { inexactCoverage } from '../../warnings';
import { requireLike } from './commonjs-copy';
import type { Double } from '../doubles';
import { parcelModule, reexport, scopeImport, scopeModule, type Parcel } from './generated-modules';
import { asNamespace, assertOffers } from '../doubles/interop';
import type { Route } from '../plan';
import { notFound } from '../doubles/real';
import type { Session } from './types';
import { tryModuleInfo, type ModuleInfo } from '../plan/module-info';
import { commonJsExportNames } from '../../pipeline/commonjs-names';

export interface Batch {
  session: Session;
  /** How the first of its modules is asked for. Under `require`, nothing can be awaited. */
  via: Via;
  modules: VirtualModule[];
  parcels: Map<string, Parcel>;
  awaitedCopies: Map<string, (record: ModuleRecord) => void>;
  scopes: string[];
  /** The `import()` of a copy. */
  importFor(info: ModuleInfo): unknown;
}

/** The setters of a copy's mocked imports, by specifier and then by name. */
type Setters = Map<string, (name: string) => ((value: unknown) => void) | undefined>;

const nextId = (): number => nodeRegistry().hooks.nextId++;

function withQuery(url: string, query: string): string {
  const end = url.includes('#') ? url.indexOf('#') : url.length;
  const head = url.slice(0, end);
  return `${head}${head.includes('?') ? '&' : '?'}${query}${url.slice(end)}`;
}

function addModule(batch: Batch, names: string[], parcel: Parcel, more = ''): string {
  const url = `${SCHEME}mock/${nextId()}`;
  batch.modules.push({ url, source: parcelModule(url, names) + more });
  batch.parcels.set(url, parcel);
  return url;
}

function doubleModule(
  batch: Batch,
  { request }: Route,
  double: Double,
  wanted: string[],
  setters?: Setters,
): string {
  const { specifier, importer } = request;
  const target = double.kept?.target ?? request.target;
  const kind = target && tryModuleInfo(target, 'import').kind;
  const exports = asNamespace(double, kind, wanted);
  assertOffers(exports, wanted, specifier, importer);

  // What a partial mock keeps of an ES module stays live, as an `export let` must.
  const isLive = (name: string): boolean =>
    kind === 'module' &&
    double.kept?.replaced.includes(name) === false &&
    typeof exports.get(name) !== 'function';
  const all = [...exports.keys()];
  const names = all.filter((name) => !isLive(name));
  const parcel: Parcel = (set) => {
    setters?.set(specifier, setterFinder(names, set));
    return names.map((name) => exports.get(name));
  };
  return addModule(batch, names, parcel, reexport(all.filter(isLive), target?.url ?? ''));
}

// These two are made apart from their callers, so that a copy, which Node never frees, holds on to
// its setters and to nothing else of its load.
const setterFinder = (names: string[], set: Parameters<Parcel>[0]) => (name: string) =>
  names.includes(name) ? (value: unknown): void => set(names.indexOf(name), value) : undefined;

const adoptWith =
  (setters: Setters) =>
  (record: ModuleRecord): void => {
    record.mockedImport = ({ from, imported }) =>
      imported === undefined ? undefined : setters.get(from!)?.(imported);
  };

/** Gives a CommonJS copy the names that Node would let ESM import from the original. */
function commonJsModule(batch: Batch, info: ModuleInfo, wanted: string[]): string {
  const { id } = info.target;
  const written = outlineOnDisk(id)?.exports ?? [];
  const names = [
    ...new Set(['default', ...commonJsExportNames(id, readText(id) ?? ''), ...written, ...wanted]),
  ];
  return addModule(batch, names, () => {
    const exports = batch.session.commonJsCopy(info);
    return names.map((name) =>
      name === 'default' ? exports : isObject(exports) ? exports[name] : undefined,
    );
  });
}

/** `node:module` with a `createRequire` that keeps to the copy's mocks. */
function mockAwareNodeModule({ session }: Batch, info: ModuleInfo, route: Route): Double {
  const { id } = info.target;
  const createCopyRequire = (from: string | URL): NodeJS.Require =>
    toPath(from) === id
      ? requireLike(id, (specifier) => session.require(info, specifier, requireFrom(id)))
      : createRequire(from);
  const value = overlay(process.getBuiltinModule('node:module'), {
    createRequire: createCopyRequire,
  });
  return { value, kept: { target: route.request.target!, replaced: ['createRequire'] } };
}

/** The generated module that a route leads to, or nothing if it leads to the shared one. */
export function* addRoute(
  batch: Batch,
  importer: ModuleInfo,
  route: Route,
  wanted: string[],
  setters?: Setters,
): Steps<string | undefined> {
  const { request, mock, copy } = route;
  if (mock) {
    const double = yield* batch.session.double(mock, request, batch.via);
    if (double.isMissing) throw notFound(request.specifier, request.importer, 'import');
    return doubleModule(batch, route, double, wanted, setters);
  }
  if (copy) {
    return copy.kind === 'module'
      ? yield* addCopy(batch, copy)
      : commonJsModule(batch, copy, wanted);
  }
  if (request.target?.id !== 'node:module') return undefined;
  return doubleModule(batch, route, mockAwareNodeModule(batch, importer, route), []);
}

/** Defines a copy of an ES module with all that it imports statically, and gives its URL. */
export function* addCopy(batch: Batch, info: ModuleInfo): Steps<string> {
  const { plan, moduleCopies } = batch.session;
  const { id, url: realUrl } = info.target;
  if (moduleCopies.has(id)) return moduleCopies.get(id)!;
  const outline = info.outline();
  if (!outline) {
    throw cannotCopy(id, 'the parser could not read it. Import it to see the syntax error.');
  }
  if (isMeasuringCoverage && !nodeRegistry().hooks.isPreloaded) {
    warn(inexactCoverage(id, 'it was copied with no preload. Add --import expropriate/register.'));
  }
  const url = withQuery(realUrl, `expropriate=${nextId()}`);
  const routes: Record<string, Resolved> = { __proto__: null } as never;
  const module: VirtualModule = { url, copyOf: realUrl, source: '', routes };
  const setters: Setters = new Map();
  moduleCopies.set(id, url);
  batch.modules.push(module);
  batch.awaitedCopies.set(url, adoptWith(setters));

  for (const specifier of new Set(outline.imports.map(({ from }) => from))) {
    const wanted = outline.imports.flatMap(({ from, names }) => (from === specifier ? names : []));
    const route = plan.route(info, specifier, 'import');
    const generated = yield* addRoute(batch, info, route, wanted, setters);
    const { target } = route.request;
    if (generated) routes[specifier] = { url: generated, format: 'module' };
    else if (target) routes[specifier] = { url: target.url, format: target.format };
  }

  const { globals = {} } = plan.options;
  const scope = scopeImport(
    outline,
    keys(globals).filter((name) => !outline.declared.includes(name)),
  );
  if (scope) {
    const scopeUrl = withQuery(realUrl, `expropriate-scope=${nextId()}`);
    module.source = scope.code;
    routes[SCOPE] = { url: scopeUrl, format: 'module' };
    batch.modules.push({
      url: scopeUrl,
      source: scopeModule(scopeUrl, realUrl, outline, scope.names),
    });
    batch.parcels.set(scopeUrl, () =>
      scope.names.map((name) =>
        keys(globals).includes(name) ? globals[name] : batch.importFor(info),
      ),
    );
    batch.scopes.push(scopeUrl);
  }
  return url;
}
