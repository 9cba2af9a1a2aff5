// Jest as a host of copies. This part runs inside the sandbox of one test file.
import { isAbsolute } from 'node:path';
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
import type { RunnerMocks } from '../../../common/runner';
import { createRunnerMocks } from '../../../vm/host';
import type { Extras, VmRunner } from '../../../vm/runner';
import type { Bridge } from '../bridge';
import { createLinker, dynamicImportOf } from './linker';
import { createLoader } from './loader';

/** Jest knows a mock by the way in which it is asked for, as with a manual mock of a package. */
interface Way {
  specifier: string;
  from: string;
  via: Via;
}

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
  const lastWays = new Map<string, Way>();

  function resolve(specifier: string, from: string, via: Via): Resolution {
    const resolution = bridge.resolve(specifier, from, via);
    const { target } = resolution;
    // Jest takes a URL only in an import.
    const written = via === 'require' ? toPath(specifier) : specifier;
    if (target) lastWays.set(target.id, { specifier: written, from, via });
    return resolution;
  }

  function isMocked({ id }: Target): boolean {
    const way = lastWays.get(id);
    if (!way) return false;
    const [specifier] = splitSuffix(way.specifier);
    if (bridge.isMocked(specifier, way.from, way.via)) return true;

    // An import of CommonJS gets what a `require` of that file would.
    const importsCommonJs = way.via === 'import' && isAbsolute(id) && !bridge.isModule(id);
    return importsCommonJs && bridge.isMocked(id, way.from, 'require');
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
    viaOf: (file) => (bridge.isModule(file) ? 'import' : 'require'),
    describe: ({ id }, replaced) => bridge.describe(id, replaced),
    codeOf: ({ target, kind }) => bridge.codeOf(target.id, kind === 'module'),
    scriptNameOf: ({ target }) => target.id,
    isMocked,
    isCurrent: (record) => runnerLookup()?.currentInstance(record) === record,
    requireFrom: bridge.requireFrom,
    requireShared,
    extrasOf: (load, info) => extrasOf(bridge, load, info),
    requiredBy: bridge.requiredBy,
    createLinker: (load, imports) => createLinker({ bridge, runner, loader }, load, imports),
    loaders: () => [loader],
  };
  return createRunnerMocks(runner);
}
