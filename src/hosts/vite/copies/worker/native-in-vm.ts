// In the pools `vmForks` and `vmThreads`, Vitest has a loader of its own for those modules.
import { pathToFileURL } from 'node:url';
import type { Context } from 'node:vm';
import { isOwnFile } from '../../../../config/own-files';
import { toPath } from '../../../../config/paths';
import type { StandingMock } from '../../../../copies/mock/ledger';
import type { Request, Target } from '../../../../mocks/modules';
import { holdersOf } from '../../../copying/holders';
import { createImportedMocks } from '../../../copying/imported-mock';
import { createInterceptions } from '../../../copying/interceptions';
import type { Namespace, VmLoader } from './internals';
import type { Modules } from './modules';
import type { NativeModules } from './native';

export function nativeInVm(loader: VmLoader, context: Context, modules: Modules): NativeModules {
  const { cjs, esm, resolveModule } = loader;
  const { createRequire } = cjs;
  const interceptions = createInterceptions();
  const importedMocks = createImportedMocks(context);

  cjs.createRequire = (location) => {
    const real = createRequire(location);
    const importer = toPath(location);
    if (isOwnFile(importer)) return real;

    function apply(_: unknown, __: unknown, [specifier]: [string]): unknown {
      if (interceptions.isEmpty()) return real(specifier);
      const { target } = modules.resolve(specifier, importer, 'require');
      const request: Request = { specifier, via: 'require', importer, target };
      const mock = interceptions.answer(request);
      return mock ? mock.exportsFor(request) : real(specifier);
    }
    return new Proxy<NodeJS.Require>(real, { apply });
  };

  async function targetOf(specifier: string, importerUrl: string): Promise<Target | undefined> {
    try {
      const url = await loader.resolve(specifier, importerUrl);
      return { id: toPath(url), url };
    } catch {
      return undefined;
    }
  }

  loader.resolveModule = async (specifier, importerUrl) => {
    const behind = importedMocks.realBehind(importerUrl);
    if (behind) return resolveModule(behind.url, pathToFileURL(behind.importer).href);
    if (interceptions.isEmpty()) return resolveModule(specifier, importerUrl);

    const target = await targetOf(specifier, importerUrl);
    const request: Request = { specifier, via: 'import', importer: toPath(importerUrl), target };
    const mock = interceptions.answer(request);
    return mock ? importedMocks.moduleFor(mock, request) : resolveModule(specifier, importerUrl);
  };

  function forget(holders: string[]): void {
    for (const cache of [cjs.requireCache, cjs.moduleCache, esm.moduleCache]) {
      for (const key of cache.keys()) if (holders.includes(toPath(key))) cache.delete(key);
    }
  }

  function intercept(mock: StandingMock): () => string[] {
    const end = interceptions.start(mock);
    return () => {
      const { takers, importers } = end();
      const holders = holdersOf(takers, mock.rule.owner, importers.of);
      forget(holders);
      return holders;
    };
  }

  return {
    intercept,
    requireShared: (id) => createRequire(__filename)(id),
    importShared: (url) => loader.import(url) as Promise<Namespace>,
  };
}
