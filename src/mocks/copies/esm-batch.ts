// Works out the modules that one import of a copy needs, before Node is asked for any of them.
import { warn } from '../../config/log';
import { cannotCopy, missingExport } from '../../errors';
import { importStandIn, metaStandIn } from '../../node/channel/copy-text';
import { parcelModule } from '../../node/channel/generated-modules';
import {
  REAL,
  SCHEME,
  SCOPE,
  variantOf,
  type Importer,
  type Parcel,
  type Resolved,
  type Shape,
  type VirtualModule,
} from '../../node/channel/protocol';
import { isMeasuringCoverage } from '../../node/coverage/measuring';
import { notFound } from '../../node/lookup/not-found';
import { withQuery } from '../../node/paths';
import { nextId, nodeRegistry } from '../../node/state';
import { namesNeededFrom } from '../../pipeline/on-disk';
import type { Steps } from '../../pipeline/steps';
import { entries } from '../../runtime/intrinsics';
import type { ModuleRecord } from '../../runtime/types';
import { literal } from '../../transform/text';
import type { Outline } from '../../transform/types';
import { inexactCoverage } from '../../warnings';
import { exportOf, hasExport } from '../doubles/interop';
import type { Real, Route } from '../plan';
import { isMissing, make, type MockEntry } from '../plan/entries';
import { requestOf, type Request } from '../plan/keys';
import { describeToHooks, instanceKey, tryModuleInfo, type ModuleInfo } from '../plan/module-info';
import { exportsOf } from '../plan/real-exports';
import {
  answersAnyName,
  bindExports,
  furtherNames,
  realExports,
  shapeOf,
  warnOfGetters,
} from './double-modules';
import type { Session } from './types';

export interface Batch {
  session: Session;
  /** False under `require`. */
  canAwait: boolean;
  modules: VirtualModule[];
  parcels: Map<string, Parcel>;
  awaitedCopies: Map<string, (record: ModuleRecord) => void>;
  /** The modules that hold the copies' globals. */
  scopes: string[];
  /** To be called once the whole batch has run. */
  afterwards: (() => void)[];
  /** The `import()` of a copy. */
  importerOf(info: ModuleInfo): Importer;
}

/** What one module takes from one specifier. */
export interface Wish {
  names: string[];
  takesAll: boolean;
}

type Setter = (name: string) => ((value: unknown) => void) | undefined;

/** The setters of the generated modules, by URL. Node never frees those either. */
const setters = new Map<string, Setter>();

// These two are made apart from their callers, so that a copy holds on to nothing else of its load.
const setterOf =
  (names: string[], set: (name: string, value: unknown) => void): Setter =>
  (name) =>
    names.includes(name) ? (value) => set(name, value) : undefined;

const adopter =
  (
    key: string,
    records: Session['records'],
    mocked: Map<string, string>,
    copied: Map<string, string>,
  ) =>
  (record: ModuleRecord): void => {
    records.set(key, record);
    record.dependency = (specifier) => records.get(copied.get(specifier)!);
    record.mockedImport = ({ from, imported }) =>
      imported === undefined ? undefined : setters.get(mocked.get(from!)!)?.(imported);
  };

/** One module for each key, so that two barrels that pass it on agree, as they would for a file. */
function addModule(batch: Batch, key: string, shape: Shape, parcel: Parcel): VirtualModule {
  const url = `${SCHEME}module/${nextId()}`;
  batch.session.urls.set(key, url);
  batch.parcels.set(url, parcel);
  batch.modules.push({ url, source: parcelModule(url, shape) });
  return batch.modules.at(-1)!;
}

const generated = (url: string): Resolved => ({ url, format: 'module', importAttributes: {} });

/** Gives `value` the names that Node would let ESM import from the original, and any that are wanted. */
function addWhole(
  batch: Batch,
  key: string,
  info: ModuleInfo,
  wanted: string[],
  value: () => unknown,
): string {
  const names = [...new Set([...exportsOf(info).names, ...wanted])];
  const variant = `${key} ${names}`;
  const parcel: Parcel = ({ set }) => {
    const double = { value: value(), isModule: false, isOwnDefault: true };
    for (const name of names) set(name, exportOf(double, name));
  };
  return batch.session.urls.get(variant) ?? addModule(batch, variant, { names }, parcel).url;
}

function* addCopyOfAnyKind(batch: Batch, info: ModuleInfo, wanted: string[]): Steps<string> {
  if (info.kind === 'module') return yield* addCopy(batch, info);
  const { session } = batch;
  return addWhole(batch, info.target.url, info, wanted, () => session.commonJsCopy(info));
}

export function* addReal(batch: Batch, { info, isCopied }: Real): Steps<Resolved> {
  if (isCopied) return generated(yield* addCopyOfAnyKind(batch, info, []));
  const { url, format, importAttributes } = info.target;
  return {
    url,
    format,
    importAttributes: info.kind === 'json' ? { type: 'json' } : importAttributes,
  };
}

/** Whether the identity of a binding can show: a barrel compares it with what other routes give. */
function isPassedOn({ plan }: Session, mock: MockEntry): boolean {
  return plan.foreseen.some(
    ({ importer, request: { specifier }, mock: each }) =>
      each === mock &&
      (importer === plan.root
        ? importer.outline()?.stars.includes(specifier)
        : passesOn(importer, specifier)),
  );
}

function passesOn(importer: ModuleInfo, specifier: string): boolean {
  const { stars = [], reexports = [] } = importer.outline() ?? {};
  return stars.includes(specifier) || reexports.some(([, from]) => from === specifier);
}

function* addDouble(
  batch: Batch,
  importer: ModuleInfo,
  mock: MockEntry,
  request: Request,
  wish: Wish,
): Steps<string> {
  const { session } = batch;
  const { plan, urls } = session;
  const { specifier, target } = request;
  yield* make(mock, batch.canAwait);
  if (isMissing(mock)) throw notFound(specifier, request.importer, 'import');
  const real = plan.behind(mock, request);
  const info = real?.info ?? (target && tryModuleInfo(target, 'import'));
  if (!real) session.double(mock, request);

  const shape = shapeOf(
    mock,
    info,
    Boolean(real),
    real && (real.isCopied || isPassedOn(session, mock)),
  );
  const asked =
    wish.takesAll && answersAnyName(mock) && !real
      ? namesNeededFrom(specifier, request.importer)
      : [];
  const further = furtherNames(mock, info, shape, wish.names, request);
  const names = [...new Set([...shape.names, ...further, ...asked])];
  warnOfGetters(mock, wish.takesAll ? undefined : wish.names);

  // A write through the root's handle is for the root alone, where no other module can tell.
  const isRootsOwn =
    !real && importer === plan.root && !wish.takesAll && !passesOn(importer, specifier);
  const key = `${isRootsOwn} ${mock.test} ${mock.key.text} ${real?.info.target.url ?? target?.url} ${names}`;
  if (urls.has(key)) return urls.get(key)!;
  const module = addModule(batch, key, { ...shape, names }, (receiver) => {
    const double = session.double(mock, request, real, real && realExports(receiver, real.info));
    const lacking = further.find((name) => !hasExport(double, name));
    if (lacking !== undefined) throw missingExport(specifier, request.importer, lacking);
    batch.afterwards.push(bindExports(receiver, double, mock.key.text));
    setters.set(module.url, setterOf(names, receiver.set));
  });
  if (real) module.routes = { [REAL]: yield* addReal(batch, real) };
  return module.url;
}

/** The generated module that a route leads to, or nothing if it leads to the shared one. */
export function* addRoute(
  batch: Batch,
  importer: ModuleInfo,
  { request, mock, copy }: Route,
  wish: Wish,
): Steps<string | undefined> {
  if (mock) return yield* addDouble(batch, importer, mock, request, wish);
  if (copy) return yield* addCopyOfAnyKind(batch, copy, wish.names);
  const nodeModule = batch.session.nodeModuleFor(importer, request);
  const key = `node:module ${instanceKey(importer)}`;
  return (
    nodeModule &&
    addWhole(batch, key, tryModuleInfo(request.target!, 'import'), [], () => nodeModule)
  );
}

/**
 * A copy's scope holds its globals, its `import()` and its `import.meta`. It has the path of the
 * original, so Node fills in `filename`, `dirname` and `resolve` truly.
 */
function addScope(batch: Batch, info: ModuleInfo, outline: Outline, module: VirtualModule): void {
  const { root, options } = batch.session.plan;
  const values = new Map(entries(batch.session.globalsOf(info)));
  if (outline.importCalls.length > 0) values.set(importStandIn(outline), batch.importerOf(info));
  const names = [
    ...values.keys(),
    ...(outline.importMetas.length > 0 ? [metaStandIn(outline)] : []),
  ];
  if (names.length === 0) return;

  const url = withQuery(info.target.url, `expropriate-scope=${nextId()}`);
  const { main, meta: given } = info === root ? options : {};
  module.source = `\n;import{${names.join()}}from${literal(SCOPE)};`;
  module.routes![SCOPE] = generated(url);
  batch.modules.push({ url, source: parcelModule(url, { names, givesMeta: true }) });
  batch.scopes.push(url);
  batch.parcels.set(url, ({ meta, set }) => {
    values.forEach((value, name) => set(name, value));
    set(
      metaStandIn(outline),
      Object.assign(meta!, { url: info.target.url }, main && { main }, given),
    );
  });
}

/** Defines a copy of an ES module with all that it imports statically, and gives its URL. */
export function* addCopy(batch: Batch, info: ModuleInfo): Steps<string> {
  const { plan, urls, records } = batch.session;
  const { id, url: realUrl } = info.target;
  if (urls.has(realUrl)) return urls.get(realUrl)!;
  const outline = info.outline();
  if (!outline) {
    throw cannotCopy(
      id,
      'the parser could not read it. Import it to see any syntax error, or mock it.',
    );
  }
  describeToHooks(info);
  const { hooks, replacements } = nodeRegistry();
  if (isMeasuringCoverage && !hooks.isPreloaded) {
    warn(inexactCoverage(id, 'it was copied with no preload. Add --import expropriate/register.'));
  }
  const url = withQuery(realUrl, `expropriate=${nextId()}`);
  const routes: VirtualModule['routes'] = { __proto__: null };
  const { evaluatesImports } = outline;
  const module: VirtualModule = {
    url,
    copyOf: variantOf(realUrl, info.replaced),
    source: '',
    routes,
    evaluatesImports,
  };
  const [mocked, copied] = [new Map<string, string>(), new Map<string, string>()];
  urls.set(realUrl, url);
  batch.modules.push(module);
  batch.awaitedCopies.set(url, adopter(realUrl, records, mocked, copied));
  if (info.replaced) replacements.set(url, batch.session.replacements);
  if (evaluatesImports) hooks.importers.set(url, batch.importerOf(info));

  for (const specifier of new Set(outline.imports.map(({ from }) => from))) {
    const imports = outline.imports.filter(({ from }) => from === specifier);
    const wish = {
      names: imports.flatMap(({ names }) => names),
      takesAll: imports.some(({ takesAll }) => takesAll),
    };
    const route = plan.route(info, requestOf(specifier, id, 'import', imports[0].attributes));
    const made = yield* addRoute(batch, info, route, wish);
    if (made && route.mock) mocked.set(specifier, made);
    if (route.copy) copied.set(specifier, instanceKey(route.copy));
    const { url: shared, format, importAttributes } = route.request.target ?? {};
    routes[specifier] = made
      ? generated(made)
      : shared
        ? { url: shared, format, importAttributes }
        : null;
  }
  addScope(batch, info, outline, module);
  return url;
}
