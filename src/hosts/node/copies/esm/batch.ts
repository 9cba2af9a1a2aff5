// A batch is the copies and generated modules that one import needs. It is worked out whole before
// Node is asked for any of them, since the hooks may run on another thread and cannot ask back.
import { cannotCopy } from '../../../../errors';
import type { GeneratedShape } from '../../../../mocks/es-module/text';
import type { Steps } from '../../../../pipeline/steps';
import { awaitCopy, stopAwaitingCopy, type AwaitedCopy } from '../../../../runtime/registry/copies';
import { parcelModule } from '../../channel/generated-modules';
import { SCHEME, type Definition, type Parcel, type VirtualModule } from '../../channel/protocol';
import { keepCoverageOfCopies } from '../../coverage/at-exit';
import { isParcelWaiting, leaveParcelOnce, nextId } from '../../thread/generated';
import type { Load } from '../types';

export interface Batch {
  readonly load: Load;
  /** False under `require`. */
  readonly canAwait: boolean;
  readonly modules: VirtualModule[];
  /** These two are by URL. */
  readonly parcels: Map<string, Parcel>;
  readonly copies: Map<string, AwaitedCopy>;
  /** The URLs of the modules that hold the copies' globals. */
  readonly scopes: string[];
  /** To be called once the whole batch has run. */
  readonly afterwards: (() => void)[];
}

const TAKEN_OVER =
  'another loader took over an import that is mocked here. Mock each module with one tool only.';

/** What the hooks may drop. They are told with the next definition, which saves a round trip. */
const finishedUrls: string[] = [];

export function createBatch(load: Load, { canAwait }: { canAwait: boolean }): Batch {
  const parcels = new Map();
  return { load, canAwait, modules: [], parcels, copies: new Map(), scopes: [], afterwards: [] };
}

/** Adds a module whose variables are set by `parcel`. Later imports of this load find it by `key`. */
export function addGenerated(
  batch: Batch,
  key: string,
  shape: GeneratedShape,
  parcel: Parcel,
): VirtualModule {
  const url = `${SCHEME}module/${nextId()}`;
  const module = { url, source: parcelModule(url, shape) };
  batch.load.urls.set(key, url);
  batch.parcels.set(url, parcel);
  batch.modules.push(module);
  return module;
}

/** Leaves the values where the modules will fetch them. Even after a failure, a later import can. */
function handOver({ parcels, copies }: Batch): void {
  keepCoverageOfCopies();
  for (const [url, parcel] of parcels) leaveParcelOnce(url, parcel);
  for (const [url, copy] of copies) awaitCopy(url, copy);
}

/** Node has seen nothing of a batch that could not be worked out, so no later import may count on it. */
function abandon({ load, modules }: Batch): void {
  for (const [key, url] of load.urls) {
    if (modules.some((module) => module.url === url)) load.urls.delete(key);
  }
}

/** Fills a batch by running `steps`, and gives their result. */
export function* workOut<T>(batch: Batch, steps: Steps<T>): Steps<T> {
  try {
    const result = yield* steps;
    handOver(batch);
    return result;
  } catch (error) {
    abandon(batch);
    throw error;
  }
}

export const definitionOf = ({ modules }: Batch): Definition => ({
  modules,
  forget: finishedUrls.splice(0),
});

/** To be called once Node has run the batch. */
export function finish({ load, modules, parcels, afterwards }: Batch): void {
  // A loader in front of ours, such as the one behind `mock.module`, can take an import away.
  if ([...parcels.keys()].some(isParcelWaiting)) {
    throw cannotCopy(load.router.root.target.id, TAKEN_OVER);
  }
  for (const work of afterwards) work();

  for (const { url, evaluatesImports } of modules) {
    stopAwaitingCopy(url);
    // The hooks must go on knowing a copy that may import from text at any later time.
    if (!evaluatesImports) finishedUrls.push(url);
  }
}
