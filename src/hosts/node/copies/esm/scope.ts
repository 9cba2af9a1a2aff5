// An ES copy cannot be given arguments. So it imports its globals, its `import()` and its
// `import.meta` from a generated module, its scope.
import type { ModuleInfo } from '../../../../mocks/modules';
import { entries } from '../../../../runtime/intrinsics';
import { literal } from '../../../../transform/literals';
import type { Outline } from '../../../../transform/types';
import { parcelModule } from '../../channel/generated-modules';
import { SCOPE } from '../../channel/protocol';
import { importStandIn, metaStandIn } from '../../../../copies/stand-ins';
import { nextId } from '../../thread/generated';
import { withQuery } from '../../urls';
import type { Batch } from './batch';

interface Scope {
  url: string;
  /** The import that is to be appended to the copy. */
  statement: string;
}

/** It gives nothing for a copy that needs no scope. */
export function addScope(batch: Batch, info: ModuleInfo, outline: Outline): Scope | undefined {
  const { load } = batch;
  const values = new Map(entries(load.globalsOf(info)));
  if (outline.importCalls.length > 0) values.set(importStandIn(outline), load.importerOf(info));

  const names = [...values.keys()];
  if (outline.importMetas.length > 0) names.push(metaStandIn(outline));
  if (names.length === 0) return undefined;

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
  return { url, statement: `\n;import{${names.join()}}from${literal(SCOPE)};` };
}
