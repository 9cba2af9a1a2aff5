// Links and runs a graph in which some modules are ours, and the others Jest's.
import vm = require('node:vm');
import { needsVmModules } from '../../../../errors';
import type { Bridge } from '../bridge';

type Find = (specifier: string) => Promise<vm.Module>;

interface LinkGraph {
  /** Notes how the imports of one of our modules are found, and gives that module. */
  own(module: vm.Module, find: Find): vm.Module;
  /** What Jest gives to that import. */
  shared(specifier: string, importer: string): Promise<vm.Module>;
  run(find: () => Promise<vm.Module>): Promise<vm.Module>;
}

export function createLinkGraph(bridge: Bridge): LinkGraph {
  if (!vm.SourceTextModule) throw needsVmModules();
  const { context, esLoader } = bridge;
  const finders = new WeakMap<vm.Module, Find>();
  let lastTurn: Promise<unknown> = Promise.resolve();

  const shared: LinkGraph['shared'] = (specifier, importer) =>
    esLoader.resolveModule(specifier, importer, context);

  async function findImport(specifier: string, importer: vm.Module): Promise<vm.Module> {
    const find = finders.get(importer);
    const module = await (find ? find(specifier) : shared(specifier, importer.identifier));
    // Node would only say that it has failed before, and not why.
    if (module.status === 'errored') throw module.error;
    return module;
  }

  async function link(find: () => Promise<vm.Module>): Promise<vm.Module> {
    // A shared module must not run before the copies that are imported ahead of it.
    const stop = bridge.importOneByOne();
    try {
      const module = await find();
      if (module.status === 'unlinked' && finders.has(module)) await module.link(findImport);
      return module;
    } finally {
      stop();
    }
  }

  async function run(find: () => Promise<vm.Module>): Promise<vm.Module> {
    // Two imports may meet in one module, and Node cannot link that twice at once.
    const turn = lastTurn.then(() => link(find));
    lastTurn = turn.catch(() => {});
    const module = await turn;

    if (!finders.has(module)) return esLoader.linkAndEvaluateModule(module);
    if (module.status === 'errored') throw module.error;
    await module.evaluate();
    return module;
  }

  return {
    own(module, find) {
      finders.set(module, find);
      return module;
    },
    shared,
    run,
  };
}
