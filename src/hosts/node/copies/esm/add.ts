// Adds to a batch the module that an import leads to, and all that this imports in turn.
import { warn } from '../../../../config/log';
import { cannotCopy } from '../../../../errors';
import { asDouble, exportOf } from '../../../../mocks/doubles/shape';
import type { MockRoute, Route, Wish } from '../../../../mocks/routes/types';
import { wishOf } from '../../../../copies/load/es-modules';
import { attributesOf } from '../../../../mocks/es-module/names';
import { instanceKey, type ModuleInfo, type Real } from '../../../../mocks/modules';
import type { Steps } from '../../../../pipeline/steps';
import type { Outline } from '../../../../transform/types';
import { inexactCoverage } from '../../../../warnings';
import {
  asResolved,
  REAL,
  SCOPE,
  variantOf,
  type Resolved,
  type Routes,
} from '../../channel/protocol';
import { isMeasuringCoverage } from '../../coverage/measuring';
import { leaveImporter, nextId } from '../../thread/generated';
import { isPreloaded } from '../../thread/loading';
import { withQuery } from '../../urls';
import { describeToHooks, inspect } from '../inspect';
import { addGenerated, type Batch } from './batch';
import { awaitedCopyOf, noteMockModule, type Destinations } from './links';
import { addScope } from './scope';

const UNREADABLE = 'the parser could not read it. Import it to see any syntax error, or mock it.';
const NO_PRELOAD = 'it was copied with no preload. Add --import expropriate/register.';

/** Adds an ES module around a value that `require` would give, as Node does for CommonJS. */
function addWrapper(batch: Batch, name: string, names: string[], exports: () => unknown): string {
  const key = `${name} ${names}`;
  const known = batch.load.urls.get(key);
  if (known) return known;

  const module = addGenerated(batch, key, { names }, ({ set }) => {
    const whole = asDouble(exports(), { isModule: false });
    for (const each of names) set(each, exportOf(whole, each));
  });
  return module.url;
}

/** `wanted` are the names that the importer takes, which Node's scan of CommonJS may have missed. */
function* addCopy(batch: Batch, info: ModuleInfo, wanted: string[]): Steps<string> {
  if (info.kind === 'module') return yield* addEsCopy(batch, info);

  const { load } = batch;
  const names = [...new Set([...load.router.exportedNames(info), ...wanted])];
  return addWrapper(batch, info.target.url, names, () => load.requireCopy(info));
}

export function* addReal(batch: Batch, { info, isCopied }: Real): Steps<Resolved> {
  if (isCopied) return asResolved(yield* addCopy(batch, info, []));
  const { url, format } = info.target;
  return { url, format, importAttributes: attributesOf(info) };
}

export function* addMock(batch: Batch, route: MockRoute, wish: Wish): Steps<string> {
  const { key, shape, real, fill } = yield* route.module(wish, { canAwait: batch.canAwait });
  const known = batch.load.urls.get(key);
  if (known) return known;

  const module = addGenerated(batch, key, shape, (receiver) => {
    batch.afterwards.push(fill(receiver));
    noteMockModule(module.url, receiver);
  });
  if (real) module.routes = { [REAL]: yield* addReal(batch, real) };
  return module.url;
}

function addNodeModule(batch: Batch, importer: ModuleInfo, { request }: Route): string | undefined {
  const { load } = batch;
  const exports = load.nodeModuleFor(importer, request);
  if (!exports || !request.target) return undefined;

  const names = load.router.exportedNames(inspect(request.target, 'import'));
  return addWrapper(batch, `node:module ${instanceKey(importer)}`, names, () => exports);
}

/** The URL of the module that a route leads to, or nothing if that is the shared one. */
export function* addRoute(
  batch: Batch,
  importer: ModuleInfo,
  route: Route,
  wish: Wish,
): Steps<string | undefined> {
  switch (route.to) {
    case 'mock':
      return yield* addMock(batch, route, wish);
    case 'copy':
      return yield* addCopy(batch, route.copy, wish.names);
    case 'shared':
      return addNodeModule(batch, importer, route);
  }
}

/** A specifier that does not resolve is left to Node, which then throws its own error. */
function sharedDestinationOf({ request: { target } }: Route): Resolved | null {
  if (!target) return null;
  return { url: target.url, format: target.format, importAttributes: target.importAttributes };
}

function* addImports(
  batch: Batch,
  info: ModuleInfo,
  outline: Outline,
  routes: Routes,
  destinations: Destinations,
): Steps<void> {
  for (const specifier of new Set(outline.imports.map(({ from }) => from))) {
    const attributes = outline.imports.find(({ from }) => from === specifier)?.attributes;
    const route = batch.load.router.route(info, { specifier, via: 'import', attributes });

    const url = yield* addRoute(batch, info, route, wishOf(info, specifier));
    routes[specifier] = url ? asResolved(url) : sharedDestinationOf(route);
    if (url && route.to === 'mock') destinations.mocks.set(specifier, url);
    if (route.to === 'copy') destinations.copies.set(specifier, instanceKey(route.copy));
  }
}

/** Gives the URL of the copy. */
export function* addEsCopy(batch: Batch, info: ModuleInfo): Steps<string> {
  const { load } = batch;
  const { id: file, url: realUrl } = info.target;
  const known = load.urls.get(realUrl);
  if (known) return known;

  const outline = info.outline();
  if (!outline) throw cannotCopy(file, UNREADABLE);
  describeToHooks(info);
  if (isMeasuringCoverage && !isPreloaded()) warn(inexactCoverage(file, NO_PRELOAD));

  // The copy is noted before its imports are followed, so that a cycle comes back to it.
  const url = withQuery(realUrl, `expropriate=${nextId()}`);
  const { evaluatesImports } = outline;
  const routes: Routes = { __proto__: null };
  const copyOf = variantOf(realUrl, info.replaced);
  const module = { url, copyOf, source: '', routes, evaluatesImports };
  load.urls.set(realUrl, url);
  batch.modules.push(module);

  const destinations: Destinations = { mocks: new Map(), copies: new Map() };
  const replacements = info.replaced && load.router.replacements;
  batch.copies.set(url, { ...awaitedCopyOf(realUrl, load.records, destinations), replacements });
  if (evaluatesImports) leaveImporter(url, load.importerOf(info));

  yield* addImports(batch, info, outline, routes, destinations);

  const scope = addScope(batch, info, outline);
  if (scope) {
    module.source = scope.statement;
    routes[SCOPE] = asResolved(scope.url);
  }
  return url;
}
