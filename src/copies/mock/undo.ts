// Which modules hold a mock: those that took it, whenever they did, and all that import one of them.
import { pathToFileURL } from 'node:url';
import { toPath } from '../../config/paths';
import { outlineOnDisk } from '../../pipeline/on-disk';
import { keys } from '../../runtime/intrinsics';
import { passesMockOn } from '../../mocks/everywhere/holding';
import { resolve } from '../../hosts/node/lookup/resolve';
import { NodeModule, type LoadedModule } from '../../hosts/node/node-module';
import { noteUndoneHolders } from '../../hosts/node/thread/undone';
import { hasExports } from '../../mocks/everywhere/has-exports';
import { retire, sharedModules } from './loaded-modules';

/** What `require` did while one mock was in force. */
export interface History {
  test: string;
  /** The modules that were there when it began. */
  earlier: Set<LoadedModule | undefined>;
  /** The files that required the mock. */
  takers: Set<string>;
  /** By file, the files that required it. */
  importers: Map<string, Set<string>>;
}

export function startHistory(test: string): History {
  const earlier = new Set(Object.values(NodeModule._cache));
  return { test, earlier, takers: new Set(), importers: new Map() };
}

export function addEdge({ importers }: History, file: string, importer: string): void {
  importers.set(file, (importers.get(file) ?? new Set<string>()).add(importer));
}

/** A module from before the mock may have taken it later. Its importers are from before, too. */
function addEarlierEdges(history: History): void {
  for (const file of keys(NodeModule._cache)) {
    for (const { filename } of NodeModule._cache[file]?.children ?? []) {
      addEdge(history, filename, file);
    }
  }
  // Node keeps no list of what was imported, so the texts have to tell.
  for (const { file } of sharedModules()) {
    const { imports = [], dynamicImports = [], requires = [] } = outlineOnDisk(file) ?? {};
    const imported = [...imports.map(({ from }) => from), ...dynamicImports];
    const targets = [
      ...imported.map((specifier) => resolve(specifier, file, 'import').target),
      ...requires.map((specifier) => resolve(specifier, file, 'require').target),
    ];
    for (const target of targets) if (target) addEdge(history, target.id, file);
  }
}

/** `importersOf` is asked, with the holders so far, for those that the ESM hooks know of. */
export function findHolders(
  history: History,
  importersOf: (files: string[]) => string[],
): string[] {
  const { test, earlier, takers, importers } = history;
  /** Files, and the URLs of ES modules that have a query. */
  const holders = new Set<string>();
  let knowsEarlierEdges = false;

  function isNew(file: string): boolean {
    const module = NodeModule._cache[file];
    return module !== undefined && !earlier.has(module);
  }

  /** Whether a file counts as a holder, now that it has taken the mock or the holder `held`. */
  function canHold(file: string, held?: string): boolean {
    if (isNew(file)) return true;
    const module = NodeModule._cache[file];
    // An earlier module that is still loading or exports nothing, as a test does, stays in the cache.
    const isOfNoUse = module !== undefined && (!module.loaded || !hasExports(module.exports));
    return !isOfNoUse && passesMockOn(file, { test, held });
  }

  function addWithImporters(found: string[]): void {
    const pending = [...found];
    while (pending.length > 0) {
      const file = pending.pop() as string;
      if (holders.has(file)) continue;
      holders.add(file);
      if (!isNew(file) && !knowsEarlierEdges) {
        addEarlierEdges(history);
        knowsEarlierEdges = true;
      }
      for (const importer of importers.get(file) ?? []) {
        if (canHold(importer, file)) pending.push(importer);
      }
    }
  }

  addWithImporters([...takers].filter((file) => canHold(file)));
  // A chain may go from `require` to `import` and back any number of times.
  let hasNewsForHooks = true;
  while (hasNewsForHooks) {
    const imported = importersOf([...holders]).map(asHolder);
    const knownToHooks = new Set([...holders, ...imported]);
    addWithImporters(imported);
    hasNewsForHooks = holders.size > knownToHooks.size;
  }
  return [...holders];
}

/** A plain URL becomes its file, which is what `require` knows. One with a query stays a URL. */
function asHolder(url: string): string {
  const file = toPath(url);
  return pathToFileURL(file).href === url ? file : url;
}

/** The next `require` of each runs it again. The hooks see to the next import. */
export function forget(holders: string[]): void {
  retire(holders);
  noteUndoneHolders(holders);
  for (const file of holders) delete NodeModule._cache[file];
}
