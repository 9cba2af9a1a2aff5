// What is forgotten when a `mock()` is undone: the modules that took it, whenever they did, and all
// that import one of those. If a mock survives its undo, one of them is missing here.
import { isAbsolute } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { isOwnFile } from '../../config/own-files';
import { toPath } from '../../config/paths';
import type { ModuleHost, Resolver } from '../../mocks/host';
import { requestsInText } from '../../mocks/plan/inspect';
import { sharedModules } from '../../runtime/registry/modules';
import { once } from '../../shared/once';
import { addUnder } from '../../shared/sets';
import type { Outline } from '../../transform/types';
import type { Instance, Loader } from '../host';
import type { History, ImportEdge } from './ledger';
import { hasExports } from './loaded-modules';

export interface Lifetime {
  /** The file that called `mock()`. It is not loaded again. */
  test: string;
  /** What the loaders had when the mock began. */
  earlier: Set<Instance>;
  histories: History[];
  filesBehindMock?: ModuleHost['filesBehindMock'];
}

export const instancesIn = (loaders: Loader[]): [file: string, instance: Instance][] =>
  loaders.flatMap((loader) => loader.instances());

/** CommonJS that is still loading or exports nothing, as a test does, is of no use to an importer. */
function isOfNoUse(instance: Instance | undefined): boolean {
  if (instance?.loaded === undefined) return false;
  return !instance.loaded || !hasExports(instance.exports);
}

export function findHolders(
  loaders: Loader[],
  { test, earlier, histories, filesBehindMock }: Lifetime,
): Set<string> {
  const takers = histories.flatMap((history) => history.takers);
  if (takers.length === 0) return new Set();

  const instances = instancesIn(loaders);
  const instanceOf = new Map(instances);
  const newFiles = new Set([
    ...histories.flatMap(({ loaded }) => loaded),
    ...instances.filter(([, instance]) => !earlier.has(instance)).map(([file]) => file),
  ]);

  const importersOf = new Map<string, Set<string>>();
  function learn(imports: ImportEdge[]): void {
    for (const [file, importer] of imports) addUnder(importersOf, file, importer);
  }
  learn(histories.flatMap(({ imports }) => imports));
  // The host's own mock of repo.js holds whatever its file in `__mocks__` does.
  for (const mocked of [...importersOf.keys()]) {
    for (const file of filesBehindMock?.(mocked) ?? []) addUnder(importersOf, file, mocked);
  }
  // A module from before the mock may have taken it later. Its importers are from before, too.
  const learnEarlier = once(() => learn(loaders.flatMap((loader) => loader.earlierImports())));

  /** Whether a module of the project imports this file of a package, or one that leads to it. */
  function isUsedByProject(start: string): boolean {
    const reached = new Set([start]);
    for (const file of reached) {
      if (isInNodeModules(file)) importersOf.get(file)?.forEach((each) => reached.add(each));
      else if (holds(file)) return true;
    }
    return false;
  }

  /** Whether a file holds the mock, now that it has imported the mock itself or the holder `held`. */
  function holds(file: string, held?: string): boolean {
    if (toPath(file) === test) return false;
    if (newFiles.has(file)) return true;
    if (isOfNoUse(instanceOf.get(file))) return false;
    if (held === undefined || !isInNodeModules(file) || isInNodeModules(held)) return true;

    // It is a package from before the mock, and has loaded a file of the project. A reader of settings
    // then holds the mock. A runner such as mocha does not, and must never be loaded again.
    return !newFiles.has(held) && isUsedByProject(file);
  }

  const holders = new Set(takers.filter((file) => holds(file)));
  for (const held of holders) {
    if (!newFiles.has(held)) learnEarlier();
    for (const importer of importersOf.get(held) ?? []) {
      if (holds(importer, held)) holders.add(importer);
    }
  }
  return holders;
}

/** For a loader that keeps no list of what was imported, so that the texts have to tell. */
export function importsInTexts(
  host: Resolver,
  loaded: string[],
  outlineOf: (file: string) => Outline | undefined,
): ImportEdge[] {
  const isProjectFile = (file: string): boolean =>
    isAbsolute(file) && !isInNodeModules(file) && !isOwnFile(file);
  const recorded = new Set(sharedModules().map(({ id }) => toPath(id)));
  const files = new Set([...recorded, ...loaded.filter(isProjectFile)]);

  const imports: ImportEdge[] = [];
  for (const file of files) {
    const requests = requestsInText(host, file, outlineOf(file));
    for (const { id } of requests.flatMap(({ target }) => target ?? [])) {
      imports.push([id, file]);
      // No hook saw this file load, so the ES modules below it are in no list.
      if (!recorded.has(file) && isProjectFile(id)) files.add(id);
    }
  }
  return imports;
}
