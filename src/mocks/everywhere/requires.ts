// How `mock()` reaches a plain `require`, and learns which cached modules hold it.
import { debug } from '../../config/log';
import { isOwnFile } from '../../config/own-files';
import { notFound } from '../../node/lookup/not-found';
import { NodeModule } from '../../node/node-module';
import { nodeRegistry } from '../../node/state';
import { isWorkingPrivately } from '../../pipeline/isolation';
import { outlineOnDisk } from '../../pipeline/on-disk';
import { runSync } from '../../pipeline/steps';
import { requireReal, takeWishForReal } from '../copies/real';
import { asRequired } from '../doubles/interop';
import { isMissing, make, targetBehind, type MockEntry } from '../plan/entries';
import { doubleFor } from '../plan/kept-doubles';
import { requestOf, type Request } from '../plan/keys';
import { tryModuleInfo } from '../plan/module-info';

interface Active {
  entry: MockEntry;
  /** Files that hold the mock, or hold a file that does. They leave the cache with it. */
  holders: Set<string>;
  /** The files that were still loading when it began, such as the test. They stay. */
  startedEarlier: Set<string>;
}

/** Newest first. */
export const active: Active[] = [];
/** The files that began to load while a mock was active, and have not finished. */
const loading: string[] = [];
/** The targets of redirects that are loading. Each may wrap the module that it stands for. */
const redirecting = new Map<string, MockEntry>();
let nodeLoad: typeof NodeModule._load | undefined;

/** A file that ESM imports is loading too, though no `require` asked for it. */
function hold({ holders, startedEarlier }: Active, importer: string): void {
  loading.forEach((file) => holders.add(file));
  const isLoading = !NodeModule._cache[importer]?.loaded && !isOwnFile(importer);
  if (isLoading && !startedEarlier.has(importer)) holders.add(importer);
}

function serve(mocked: Active, request: Request): unknown {
  const { entry } = mocked;
  const { specifier, importer } = request;
  entry.used = true;
  hold(mocked, importer);
  debug(`mock '${entry.key.text}' matched '${specifier}' in ${importer}`);
  runSync(make(entry, false));
  if (isMissing(entry)) throw notFound(specifier, importer, 'require');
  const behind = targetBehind(entry, request);
  const target = behind ?? request.target;
  if (behind && behind !== request.target) redirecting.set(behind.id, entry);
  const double = doubleFor(entry, {
    info: target && tryModuleInfo(target, 'require'),
    real: behind && { exports: requireReal(behind.id) },
    shownAs: entry.key.text,
  });
  const compiled = nodeRegistry().running?.exports as { __esModule?: boolean } | undefined;
  return asRequired(double, {
    specifier,
    importer,
    imported: compiled?.__esModule ? [] : undefined,
    detaches: () => outlineOnDisk(importer)?.destructured.includes(specifier) ?? false,
  });
}

const mockingLoad: typeof NodeModule._load = function (specifier, parent, ...rest) {
  const load = (): unknown => nodeLoad!.call(this, specifier, parent, ...rest);
  const isWantedReal = takeWishForReal(specifier);
  const importer = parent?.filename;
  if (active.length === 0 || !importer || isWorkingPrivately()) return load();
  if (!isWantedReal && isOwnFile(importer)) return load();

  const request = requestOf(specifier, importer, 'require');
  const answers = ({ entry }: Active): boolean =>
    redirecting.get(importer) !== entry && entry.key.matches(request);
  const mocked = isWantedReal ? undefined : active.find(answers);
  if (mocked) return serve(mocked, request);
  const file = request.target?.id;
  if (file === undefined) return load();
  const isNew = !NodeModule._cache[file];
  if (isNew) loading.push(file);
  try {
    return load();
  } finally {
    if (isNew) loading.pop();
    for (const each of active) if (each.holders.has(file)) hold(each, importer);
  }
};

/** Wraps Node's loader while any mock is active, and for no longer. */
export function watchRequires(): void {
  if (active.length > 0 && !nodeLoad) {
    [nodeLoad, NodeModule._load] = [NodeModule._load, mockingLoad];
  }
  if (active.length > 0 || NodeModule._load !== mockingLoad) return;
  [NodeModule._load, nodeLoad] = [nodeLoad!, undefined];
  redirecting.clear();
}
