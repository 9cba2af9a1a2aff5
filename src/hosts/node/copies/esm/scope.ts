// An ES copy cannot be given arguments. So it imports its globals, its `import()` and its
// `import.meta` from a generated module, its scope.
import type { ModuleInfo } from '../../../../mocks/modules';
import { entries } from '../../../../runtime/intrinsics';
import { literal } from '../../../../transform/literals';
import type { Outline } from '../../../../transform/types';
import { parcelModule } from '../../channel/generated-modules';
import { SCOPE } from '../../channel/protocol';
import { importStandIn, metaStandIn } from '../../stand-ins';
import { nextId } from '../../thread/generated';
import { withQuery } from '../../urls';
import type { Load } from '../types';
import type { Batch } from './batch';

interface Scope {
  url: string;
  /** The import that is to be appended to the copy. */
  statement: string;
}

/** What to put on the scope's own `import.meta`, to make it the copy's. */
function metaOf({ router }: Load, info: ModuleInfo): object {
  const { url } = info.target;
  const isMain = router.options.main && info === router.root;
  return { url, ...(isMain && { main: true }), ...router.metaOf(info) };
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
    set(metaStandIn(outline), Object.assign(meta as object, metaOf(load, info)));
  });
  return { url, statement: `\n;import{${names.join()}}from${literal(SCOPE)};` };
}
