// Links and runs graphs in which some modules are ours, and the others Jest's.
//
// Node cannot link a module for two graphs at once, and a link that fails on its way leaves modules half
// linked. So all of a graph is found first, which changes none of it. It is then linked in one short turn.
import { setTimeout as sleep } from 'node:timers/promises';
import vm = require('node:vm');
import { needsVmModules } from '../../../../errors';
import type { Bridge } from '../bridge';

type Find = (specifier: string) => Promise<vm.Module>;

export interface LinkGraph {
  /** Notes how the imports of one of our modules are found, and gives that module. */
  own(module: vm.Module, find: Find): vm.Module;
  run(find: () => Promise<vm.Module>): Promise<vm.Module>;
}

/** Each module that is not linked yet, with where its specifiers lead. */
type Graph = Map<vm.Module, Map<string, vm.Module>>;

/** As long as Jest itself waits for a module that another import is linking. */
const PATIENCE_MS = 5000;

const isLinked = ({ status }: vm.Module): boolean => status !== 'unlinked' && status !== 'linking';

/** A module of values has no such list. */
const specifiersOf = (module: vm.Module): readonly string[] =>
  (module as vm.SourceTextModule).dependencySpecifiers ?? [];

/** No branch may go on after the failure of another. */
async function allToTheEnd(branches: Promise<void>[]): Promise<void> {
  await Promise.allSettled(branches);
  await Promise.all(branches);
}

async function linkAtOnce(root: vm.Module, graph: Graph): Promise<void> {
  // An import of Jest's may have begun before our first load.
  const isHeldUp = (): boolean => [...graph.keys()].some(({ status }) => status === 'linking');
  for (let waited = 0; waited < PATIENCE_MS && isHeldUp(); waited++) await sleep(1);

  if (root.status !== 'unlinked') return;
  await root.link((specifier, importer) => graph.get(importer)!.get(specifier)!);
}

export function createLinkGraph(bridge: Bridge): LinkGraph {
  if (!vm.SourceTextModule) throw needsVmModules();
  const finders = new WeakMap<vm.Module, Find>();
  /** What the links that are under way have found, by the importer. */
  const found = new Map<vm.Module, Map<string, Promise<vm.Module>>>();
  let linkCount = 0;
  let lastTurn: Promise<unknown> = Promise.resolve();

  function findImport(specifier: string, importer: vm.Module): Promise<vm.Module> {
    const imports = found.get(importer) ?? new Map<string, Promise<vm.Module>>();
    const find = finders.get(importer) ?? ((each) => bridge.findImport(each, importer.identifier));
    const finding = imports.get(specifier) ?? find(specifier);
    found.set(importer, imports.set(specifier, finding));
    return finding;
  }

  async function explore(module: vm.Module, graph: Graph): Promise<void> {
    // Node would only say that it has failed before, and not why.
    if (module.status === 'errored') throw module.error;
    if (isLinked(module) || graph.has(module)) return;

    const imports = new Map<string, vm.Module>();
    graph.set(module, imports);
    await allToTheEnd(
      specifiersOf(module).map(async (specifier) => {
        const imported = await findImport(specifier, module);
        imports.set(specifier, imported);
        await explore(imported, graph);
      }),
    );
  }

  /** Jest would take what a failed link has left for a part of an import that is still under way. */
  function dropUnlinked(modules: Set<unknown>): void {
    for (const registry of bridge.registries()) {
      for (const [key, module] of registry) {
        if (modules.has(module) && !isLinked(module as vm.Module)) registry.delete(key);
      }
    }
  }

  const leftByFailures = new Set<vm.Module>();

  async function link(root: vm.Module): Promise<void> {
    const graph: Graph = new Map();
    linkCount++;
    try {
      await explore(root, graph);
      const turn = lastTurn.then(() => linkAtOnce(root, graph));
      lastTurn = turn.catch(() => {});
      await turn;
    } catch (error) {
      for (const module of graph.keys()) leftByFailures.add(module);
      throw error;
    } finally {
      if (--linkCount === 0) endLinking();
    }
  }

  function endLinking(): void {
    if (leftByFailures.size > 0) dropUnlinked(leftByFailures);
    leftByFailures.clear();
    found.clear();
  }

  async function linkAndRun(
    module: vm.Module,
    asJestDoes?: () => Promise<unknown>,
  ): Promise<vm.Module> {
    if (!isLinked(module)) await link(module);
    await asJestDoes?.();

    if (module.status === 'errored') throw module.error;
    // Jest waits for a top-level `await` only in a module that it has begun to run itself.
    if (module.status !== 'evaluating') await module.evaluate();
    return module;
  }

  // From now on Jest's own imports take their turns too.
  bridge.handleLinking(linkAndRun);

  async function run(find: () => Promise<vm.Module>): Promise<vm.Module> {
    // CommonJS that imports itself must have run to its end before its exports are read.
    await lastTurn;

    // A shared module must not run before the copies that are imported ahead of it.
    const stop = bridge.importOneByOne();
    let module: vm.Module;
    try {
      module = await find();
      if (!isLinked(module)) await link(module);
    } finally {
      stop();
    }
    return linkAndRun(module, finders.has(module) ? undefined : () => bridge.linkAndRun(module));
  }

  return {
    own(module, find) {
      finders.set(module, find);
      return module;
    },
    run,
  };
}
