// How a `mock()` reaches a plain `require`, and learns which cached modules hold it.
import { isOwnFile } from '../../../../config/own-files';
import { isWorkingPrivately } from '../../../../isolation';
import type { StandingMock } from '../../../../mocks/everywhere/types';
import type { Request } from '../../../../mocks/modules';
import { keys } from '../../../../runtime/intrinsics';
import { resolve } from '../../lookup/resolve';
import { NodeModule } from '../../node-module';
import { takeWishForShared } from '../shared';

type NodeLoad = typeof NodeModule._load;

interface Interception {
  mock: StandingMock;
  /** Files that hold the mock, or hold a file that does. They leave the cache with it. */
  holders: Set<string>;
  /** The files that were still loading when it began, such as the test. They stay. */
  startedEarlier: Set<string>;
}

/** Newest first. */
const active: Interception[] = [];
/** The files that began to load while a mock was active, and have not finished. */
const loading: string[] = [];
/** What `Module._load` was, for as long as our wrapper is in its chain. */
let wrappedLoad: NodeLoad | undefined;

const isUnfinished = (file: string): boolean => !NodeModule._cache[file]?.loaded;

function noteHolder({ holders, startedEarlier }: Interception, importer: string): void {
  for (const file of loading) holders.add(file);

  // A file that ESM imports is loading too, though no `require` asked for it.
  const isLoading = isUnfinished(importer) && !isOwnFile(importer);
  if (isLoading && !startedEarlier.has(importer)) holders.add(importer);
}

/** Loads a real file. If that holds a mock afterwards, so does its importer. */
function loadAndTrack(file: string, importer: string, load: () => unknown): unknown {
  const isNew = !NodeModule._cache[file];
  if (isNew) loading.push(file);
  try {
    return load();
  } finally {
    if (isNew) loading.pop();
    for (const each of active) {
      if (each.holders.has(file)) noteHolder(each, importer);
    }
  }
}

const mockingLoad: NodeLoad = function (specifier, parent, ...rest) {
  const load = (): unknown => (wrappedLoad as NodeLoad).call(this, specifier, parent, ...rest);
  const wantsShared = takeWishForShared(specifier);
  const importer = parent?.filename;
  if (active.length === 0 || !importer || isWorkingPrivately()) return load();
  if (!wantsShared && isOwnFile(importer)) return load();

  const { target } = resolve(specifier, importer, 'require');
  const request: Request = { specifier, via: 'require', importer, target };
  const answering = wantsShared ? undefined : active.find(({ mock }) => mock.answers(request));
  if (answering) {
    noteHolder(answering, importer);
    return answering.mock.exportsFor(request);
  }
  return target ? loadAndTrack(target.id, importer, load) : load();
};

function wrapNodeLoader(): void {
  if (wrappedLoad) return;
  wrappedLoad = NodeModule._load;
  NodeModule._load = mockingLoad;
}

function unwrapNodeLoader(): void {
  // If someone has wrapped ours in turn, it has to stay. With no mock it passes all through.
  if (!wrappedLoad || NodeModule._load !== mockingLoad) return;
  NodeModule._load = wrappedLoad;
  wrappedLoad = undefined;
}

/** The result ends it, and gives the files that it took out of the cache. */
export function interceptRequires(mock: StandingMock): () => string[] {
  const startedEarlier = new Set(keys(NodeModule._cache).filter(isUnfinished));
  const interception = { mock, holders: new Set<string>(), startedEarlier };
  active.unshift(interception);
  wrapNodeLoader();

  return () => {
    active.splice(active.indexOf(interception), 1);
    if (active.length === 0) unwrapNodeLoader();

    for (const file of interception.holders) delete NodeModule._cache[file];
    return [...interception.holders];
  };
}
