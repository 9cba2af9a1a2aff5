// The ES modules of a load, as the hooks serve them. A copy is the original's text under a new URL,
// with a table of where its imports lead.
import { warn } from '../../../../config/log';
import type { Imports, Load } from '../../../../copies/host';
import { importStandIn, metaStandIn } from '../../../../copies/stand-ins';
import { asDouble, exportOf } from '../../../../mocks/doubles/shape';
import type { ModuleInfo } from '../../../../mocks/modules';
import type { Shape } from '../../../../mocks/routes/types';
import type { Steps } from '../../../../pipeline/steps';
import { entries } from '../../../../runtime/intrinsics';
import { literal } from '../../../../transform/literals';
import type { Outline } from '../../../../transform/types';
import { inexactCoverage } from '../../../../warnings';
import { parcelModule } from '../../channel/generated-modules';
import {
  asResolved,
  REAL,
  SCHEME,
  SCOPE,
  variantOf,
  type Parcel,
  type Routes,
  type VirtualModule,
} from '../../channel/protocol';
import { isMeasuringCoverage } from '../../coverage/measuring';
import { leaveImporter, nextId } from '../../thread/generated';
import { isPreloaded } from '../../thread/loading';
import { withQuery } from '../../urls';
import { describeToHooks } from '../inspect';
import { include, type Batch, type EsModule } from './batch';

const NO_PRELOAD = 'it was copied with no preload. Add --import expropriate/register.';

interface Generated {
  shape: Shape;
  /** It sets the module's variables. */
  fill: Parcel;
  real?: { module(): EsModule };
}

function* addGenerated(batch: Batch, url: string, { shape, fill, real }: Generated): Steps<void> {
  const module: VirtualModule = { url, source: parcelModule(url, shape) };
  batch.parcels.set(url, fill);
  batch.modules.push(module);
  if (real) module.routes = { [REAL]: yield* include(batch, real.module()) };
}

export function generatedModule(generated: Generated): EsModule {
  const url = `${SCHEME}module/${nextId()}`;
  return { resolved: asResolved(url), addTo: (batch) => addGenerated(batch, url, generated) };
}

/** An ES module around what `require` would give, as Node makes one for CommonJS. */
export function commonJsModule(exports: () => unknown, names: string[]): EsModule {
  const fill: Parcel = ({ set }) => {
    const whole = asDouble(exports(), { isModule: false });
    for (const name of names) set(name, exportOf(whole, name));
  };
  return generatedModule({ shape: { names }, fill });
}

/**
 * An ES copy cannot be given arguments. So it imports its globals, its `import()` and its
 * `import.meta` from a generated module, its scope. This gives the statement that does so, if any must.
 */
function addScope(batch: Batch, load: Load, info: ModuleInfo, routes: Routes): string {
  const outline = info.outline() as Outline;
  const values = new Map(entries(load.globalsOf(info)));
  if (outline.importCalls.length > 0) values.set(importStandIn(outline), load.importerOf(info));

  const names = [...values.keys()];
  if (outline.importMetas.length > 0) names.push(metaStandIn(outline));
  if (names.length === 0) return '';

  // It has the path of the original, so Node fills in `filename`, `dirname` and `resolve` truly.
  const url = withQuery(info.target.url, `expropriate-scope=${nextId()}`);
  batch.modules.push({ url, source: parcelModule(url, { names, givesMeta: true }) });
  batch.scopes.push(url);
  batch.parcels.set(url, ({ meta, set }) => {
    for (const [name, value] of values) set(name, value);
    // With these, the scope's own `import.meta` becomes the copy's.
    const ofCopy = { url: info.target.url, ...load.router.metaOf(info) };
    set(metaStandIn(outline), Object.assign(meta as object, ofCopy));
  });

  routes[SCOPE] = asResolved(url);
  return `\n;import{${names.join()}}from${literal(SCOPE)};`;
}

interface Copied {
  load: Load;
  imports: Imports<EsModule>;
  info: ModuleInfo;
}

function* addCopy(batch: Batch, url: string, { load, imports, info }: Copied): Steps<void> {
  const { id: file, url: realUrl } = info.target;
  describeToHooks(info);
  if (isMeasuringCoverage && !isPreloaded()) warn(inexactCoverage(file, NO_PRELOAD));

  const { evaluatesImports, imports: declarations } = info.outline() as Outline;
  const routes: Routes = { __proto__: null };
  const copyOf = variantOf(realUrl, info.replaced);
  const module = { url, copyOf, source: '', routes, evaluatesImports };
  batch.modules.push(module);
  batch.copies.set(url, load.awaitedCopyOf(info));
  if (evaluatesImports) leaveImporter(url, load.importerOf(info));

  for (const specifier of new Set(declarations.map(({ from }) => from))) {
    const imported = yield* imports.follow(info, specifier, batch);
    routes[specifier] = yield* include(batch, imported);
  }
  module.source = addScope(batch, load, info, routes);
}

export function copiedModule(copied: Copied): EsModule {
  const url = withQuery(copied.info.target.url, `expropriate=${nextId()}`);
  return { resolved: asResolved(url), addTo: (batch) => addCopy(batch, url, copied) };
}
