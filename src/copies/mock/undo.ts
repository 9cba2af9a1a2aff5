// What is forgotten when a `mock()` is undone: the modules that took it, whenever they did, and all
// that import one of those. If a mock survives its undo, one of them is missing here.
import { isInNodeModules } from '../../config/files';
import { toPath } from '../../config/paths';
import type { Resolver } from '../../mocks/host';
import { sharedModules } from '../../runtime/registry/modules';
import { once } from '../../shared/once';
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
  { test, earlier, histories }: Lifetime,
): Set<string> {
  const takers = histories.flatMap((history) => history.takers);
  if (takers.length === 0) return new Set();

  const instances = instancesIn(loaders);
  const instanceOf = new Map(instances);
  const newFiles = new Set([
    ...histories.flatMap(({ loaded }) => loaded),
    ...instances.filter(([, instance]) => !earlier.has(instance)).map(([file]) => file),
  ]);

  /** Whether a file holds the mock, now that it has imported the mock itself or the holder `held`. */
  function holds(file: string, held?: string): boolean {
    if (toPath(file) === test) return false;
    if (newFiles.has(file)) return true;

    // A package that was there before the mock, and loads the project's files, is a runner such as mocha.
    const isRunner = held !== undefined && isInNodeModules(file) && !isInNodeModules(held);
    return !isRunner && !isOfNoUse(instanceOf.get(file));
  }

  const importersOf = new Map<string, string[]>();
  function learn(imports: ImportEdge[]): void {
    for (const [file, importer] of imports) {
      if (!importersOf.has(file)) importersOf.set(file, []);
      importersOf.get(file)?.push(importer);
    }
  }
  learn(histories.flatMap(({ imports }) => imports));
  // A module from before the mock may have taken it later. Its importers are from before, too.
  const learnEarlier = once(() => learn(loaders.flatMap((loader) => loader.earlierImports())));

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
  outlineOf: (file: string) => Outline | undefined,
): ImportEdge[] {
  const files = new Set(sharedModules().map(({ id }) => toPath(id)));

  return [...files].flatMap((file) => {
    const { imports = [], dynamicImports = [], requires = [] } = outlineOf(file) ?? {};
    const imported = [...imports.map(({ from }) => from), ...dynamicImports];
    const resolutions = [
      ...imported.map((specifier) => host.resolve(specifier, file, 'import')),
      ...requires.map((specifier) => host.resolve(specifier, file, 'require')),
    ];
    return resolutions.flatMap(({ target }): ImportEdge[] => (target ? [[target.id, file]] : []));
  });
}
