// `mock()`: a mock for every later `require` and `load`.
import { debug, warn } from '../config/log';
import { isOwnFile } from '../config/own-files';
import { isWorkingPrivately } from '../pipeline/isolation';
import { NodeModule } from '../node/node-module';
import { nodeRegistry } from '../node/state';
import { runSync } from '../pipeline/steps';
import { disposable, type DisposableUndo } from '../runtime/journal';
import { unusedMock } from '../warnings';
import { checkedDouble } from './doubles/checks';
import type { MockEntry } from './doubles';
import { createEntry } from './plan/entries';
import { asRequired } from './doubles/interop';
import { requestOf, type Request } from './plan/keys';
import { notFound, takeWishForReal } from './doubles/real';
import { tryModuleInfo } from './plan/module-info';

interface ActiveMock {
  entry: MockEntry;
  /** Cached files that hold the mock, or hold a file that does. They leave the cache with it. */
  holders: Set<string>;
}

/** Newest first. */
const active: ActiveMock[] = [];
/** The files that began to load while a mock was active, and have not finished. */
const loading: string[] = [];
let nodeLoad: typeof NodeModule._load | undefined;

export const activeMockFor = (request: Request): MockEntry | undefined =>
  active.find(({ entry }) => entry.key.matches(request))?.entry;

function serve({ entry, holders }: ActiveMock, { specifier, importer, target }: Request): unknown {
  entry.used = true;
  loading.forEach((file) => holders.add(file));
  debug(`mock '${entry.key.text}' matched '${specifier}' in ${importer}`);
  const double = runSync(checkedDouble(entry, target, 'require'));
  if (double.isMissing) throw notFound(specifier, importer, 'require');
  const compiled = nodeRegistry().running?.exports as { __esModule?: boolean } | undefined;
  return asRequired(
    double,
    target && tryModuleInfo(target, 'require').kind,
    compiled?.__esModule ? [] : undefined,
    specifier,
    importer,
  );
}

const mockingLoad: typeof NodeModule._load = function (specifier, parent, ...rest) {
  const load = (): unknown => nodeLoad!.call(this, specifier, parent, ...rest);
  const isWantedReal = takeWishForReal(specifier);
  if (active.length === 0 || !parent?.filename || isWorkingPrivately()) return load();
  if (!isWantedReal && isOwnFile(parent.filename)) return load();

  const request = requestOf(specifier, parent.filename, 'require');
  const mocked = isWantedReal ? undefined : active.find(({ entry }) => entry.key.matches(request));
  if (mocked) return serve(mocked, request);
  const file = request.target?.id;
  if (file === undefined) return load();
  for (const { holders } of active) {
    if (holders.has(file)) loading.forEach((each) => holders.add(each));
  }
  if (NodeModule._cache[file]) return load();
  loading.push(file);
  try {
    return load();
  } finally {
    loading.pop();
  }
};

export function mockEverywhere(specifier: string, value: unknown, test: string): DisposableUndo {
  const { journal } = nodeRegistry();
  const mocked: ActiveMock = {
    entry: createEntry(specifier, value, test, test, 'require'),
    holders: new Set(),
  };
  if (!nodeLoad) [nodeLoad, NodeModule._load] = [NodeModule._load, mockingLoad];
  active.unshift(mocked);

  const undo = (): void => {
    if (!journal.delete(undo)) return;
    active.splice(active.indexOf(mocked), 1);
    for (const file of mocked.holders) delete NodeModule._cache[file];
    if (!mocked.entry.used) warn(unusedMock(specifier));
    if (active.length === 0 && NodeModule._load === mockingLoad) {
      [NodeModule._load, nodeLoad] = [nodeLoad!, undefined];
    }
  };
  journal.add(undo);
  return disposable(undo);
}
