// Jest as a host of copies. This part runs inside the sandbox of one test file.
import { isAbsolute } from 'node:path';
import vm = require('node:vm');
import { toPath } from '../../../../config/paths';
import type { Load } from '../../../../copies/host';
import {
  splitSuffix,
  type ModuleInfo,
  type Resolution,
  type Target,
  type Via,
} from '../../../../mocks/modules';
import { runnerLookup } from '../../../../runtime/registry/runner';
import { once } from '../../../../shared/once';
import type { RunnerMocks } from '../../../common/runner';
import { createRunnerMocks } from '../../../vm/host';
import type { Extras, VmRunner } from '../../../vm/runner';
import type { Bridge } from '../bridge';
import { createLinkGraph } from './link-graph';
import { createLinker, dynamicImportOf } from './linker';
import { createLoader } from './loader';

/** Jest knows a mock by the way in which it is asked for, as with a manual mock of a package. */
interface Way {
  specifier: string;
  from: string;
  via: Via;
}

/** Next's compiler rewrites its `@/` before Jest's resolver sees it. */
const fixOfUnresolved = (specifier: string): string | undefined =>
  /^[@~]\//.test(specifier)
    ? "If only the compiler knows that alias, write a relative path, or add it to Jest's moduleNameMapper."
    : undefined;

function extrasOf(bridge: Bridge, load: Load, info: ModuleInfo): Extras {
  const valueOf = (name: string): unknown =>
    name === 'jest' ? bridge.jestObjectOf(info.target.id) : Reflect.get(globalThis, name);
  const variables = Object.fromEntries(bridge.injectedNames.map((name) => [name, valueOf(name)]));

  const outline = info.outline();
  const mayImport = !outline || outline.importCalls.length > 0 || outline.evaluatesImports;
  if (!mayImport) return { variables };
  return { variables, importModuleDynamically: dynamicImportOf(bridge, load, info) };
}

export function mocksInJest(bridge: Bridge): RunnerMocks {
  const loader = createLoader(bridge);
  const graph = once(() => createLinkGraph(bridge));
  const lastWays = new Map<string, Way>();

  function resolve(specifier: string, from: string, via: Via): Resolution {
    const resolution = bridge.resolve(specifier, from, via);
    const { target } = resolution;
    if (!target) return resolution;

    // Jest takes a URL only in an import, and would keep a wrong guess at a specifier.
    const written = via === 'require' ? toPath(specifier) : splitSuffix(specifier)[0];
    const isSure = bridge.isSure(specifier, from, via);
    lastWays.set(target.id, { specifier: isSure ? written : target.id, from, via });
    return resolution;
  }

  function isMocked({ id }: Target): boolean {
    const way = lastWays.get(id);
    if (!way) return false;
    const { specifier, from, via } = way;
    if (bridge.isMocked(specifier, from, via)) return true;
    if (via === 'require') return bridge.hasManualMock(specifier, from, id);

    // An import of CommonJS gets what a `require` of that file would.
    return isAbsolute(id) && !bridge.isModule(id) && bridge.isMocked(id, from, 'require');
  }

  function requireShared(id: string): unknown {
    const way = lastWays.get(id);
    const { specifier, from } =
      way?.via === 'require' ? way : { specifier: id, from: bridge.testFile };
    return loader.requirePastMocks(() => bridge.requireFrom(from)(specifier));
  }

  const runner: VmRunner = {
    context: bridge.context,
    prepare: async () => {},
    resolve,
    // Only what serves an import can be asynchronous.
    rehearse: vm.SourceTextModule && bridge.rehearse,
    fixOfUnresolved,
    viaOf: (file) => (bridge.isModule(file) ? 'import' : 'require'),
    describe: ({ id }, replaced) => bridge.describe(id, replaced),
    codeOf: ({ target }) => bridge.codeOf(target.id),
    scriptNameOf: ({ target }) => target.id,
    isMocked,
    filesBehindMock: bridge.filesBehindMock,
    isCurrent: (record) => runnerLookup()?.currentInstance(record) === record,
    requireFrom: bridge.requireFrom,
    requireShared,
    extrasOf: (load, info) => extrasOf(bridge, load, info),
    requiredBy: bridge.requiredBy,
    createLinker: (load, imports) =>
      createLinker({ bridge, runner, graph: graph() }, load, imports),
    loaders: () => [loader],
  };
  return createRunnerMocks(runner);
}
