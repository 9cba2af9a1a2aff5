// A batch is the copies and generated modules that one import needs. It is worked out whole before
// Node is asked for any of them, since the hooks may run on another thread and cannot ask back.
import { cannotCopy } from '../../../../errors';
import type { ModuleInfo } from '../../../../mocks/modules';
import type { Steps } from '../../../../pipeline/steps';
import { awaitCopy, stopAwaitingCopy, type AwaitedCopy } from '../../../../runtime/registry/copies';
import type { Definition, Parcel, Resolved, VirtualModule } from '../../channel/protocol';
import { keepCoverageOfCopies } from '../../coverage/at-exit';
import { isParcelWaiting, leaveParcelOnce } from '../../thread/generated';

export interface EsModule {
  /** Null leaves it to Node, which then throws its own error. */
  resolved: Resolved | null;
  /** Adds it to a batch, with all that it imports. A shared module has no need to. */
  addTo?(batch: Batch): Steps<void>;
  /** It is in this batch or an earlier one. */
  isAdded?: boolean;
}

export interface Batch {
  /** False under `require`. */
  readonly canAwait: boolean;
  readonly added: EsModule[];
  readonly modules: VirtualModule[];
  /** These two are by URL. */
  readonly parcels: Map<string, Parcel>;
  readonly copies: Map<string, AwaitedCopy>;
  /** The URLs of the modules that hold the copies' globals. */
  readonly scopes: string[];
}

const TAKEN_OVER =
  'another loader took over an import that is mocked here. Mock each module with one tool only.';

/** What the hooks may drop. They are told with the next definition, which saves a round trip. */
const finishedUrls: string[] = [];

export function createBatch({ canAwait }: { canAwait: boolean }): Batch {
  return { canAwait, added: [], modules: [], parcels: new Map(), copies: new Map(), scopes: [] };
}

/** Gives where an import of the module is to lead. */
export function* include(batch: Batch, module: EsModule): Steps<Resolved | null> {
  if (module.addTo && !module.isAdded) {
    // It is noted before its imports are followed, so that a cycle ends here.
    module.isAdded = true;
    batch.added.push(module);
    yield* module.addTo(batch);
  }
  return module.resolved;
}

/** Fills a batch with a module, and leaves the values where its modules will fetch them. */
export function* workOut(batch: Batch, module: EsModule): Steps<void> {
  try {
    yield* include(batch, module);
  } catch (error) {
    // Node has seen nothing of this batch, so no later import may count on it.
    for (const each of batch.added) each.isAdded = false;
    throw error;
  }
  keepCoverageOfCopies();
  for (const [url, parcel] of batch.parcels) leaveParcelOnce(url, parcel);
  for (const [url, copy] of batch.copies) awaitCopy(url, copy);
}

export const definitionOf = ({ modules }: Batch): Definition => ({
  modules,
  forget: finishedUrls.splice(0),
});

/** To be called once Node has run the batch. */
export function finish({ modules, parcels }: Batch, root: ModuleInfo): void {
  // A loader in front of ours, such as the one behind `mock.module`, can take an import away.
  if ([...parcels.keys()].some(isParcelWaiting)) throw cannotCopy(root.target.id, TAKEN_OVER);

  for (const { url, evaluatesImports } of modules) {
    stopAwaitingCopy(url);
    // The hooks must go on knowing a copy that may import from text at any later time.
    if (!evaluatesImports) finishedUrls.push(url);
  }
}
