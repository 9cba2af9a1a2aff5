// In the pools `vmForks` and `vmThreads`, Vitest has a loader of its own for what it does not run.
import { isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { toPath } from '../../../../config/paths';
import type { Interceptor, Loader, Namespace } from '../../../../copies/host';
import type { ImportEdge } from '../../../../copies/mock/ledger';
import type { Resolver } from '../../../../mocks/host';
import { builtinTarget, resolutionOf, type Target } from '../../../../mocks/modules';
import { addUnder } from '../../../../shared/sets';
import { realBehind, urlOfMock } from '../../../vm/modules';
import type { VmLoader } from './internals';

/** The loader of the modules that Vitest does not run itself: installed packages, and whatever is required. */
export interface NativeLoader extends Loader {
  /** It throws for what does not resolve. */
  resolveImport(specifier: string, importer: string): Target;
  /** These two give the real module, even while `mock()` has it replaced. */
  requireShared(id: string): unknown;
  importShared(url: string): Promise<Namespace>;
}

export function nativeInVm(loader: VmLoader, host: Resolver): NativeLoader {
  const { cjs, esm } = loader;
  const { createRequire } = cjs;
  const resolveUrl = loader.resolve.bind(loader);
  const caches = [cjs.requireCache, cjs.moduleCache, esm.moduleCache];
  /** By file, the specifiers that it has required. The loader keeps no such list. */
  const required = new Map<string, Set<string>>();
  let interceptor: Interceptor | undefined;

  // A module keeps its `require`, and may call it under a later mock. So this stays in place.
  cjs.createRequire = (location) => {
    const real = createRequire(location);
    const file = toPath(location);

    function apply(_: unknown, __: unknown, [specifier]: [string]): unknown {
      addUnder(required, file, specifier);
      if (!interceptor) return real(specifier);

      const importer = { file, module: cjs.requireCache.get(file) };
      return interceptor.require(specifier, importer, () => real(specifier));
    }
    return new Proxy<NodeJS.Require>(real, { apply });
  };

  function targetOf(specifier: string, importerUrl: string): Target {
    const url = resolveUrl(specifier, importerUrl);
    return isBuiltin(url) ? builtinTarget(url) : { id: toPath(url), url };
  }

  loader.resolve = (specifier, importerUrl) => {
    const behind = realBehind(importerUrl);
    if (behind) return behind.url;
    if (!interceptor) return resolveUrl(specifier, importerUrl);

    const { target } = resolutionOf(() => targetOf(specifier, importerUrl));
    const importer = toPath(importerUrl);
    const mock = interceptor.import({ specifier, via: 'import', importer, target });
    return mock ? urlOfMock(mock, target) : resolveUrl(specifier, importerUrl);
  };

  function importsOf(file: string, specifiers: Set<string>): ImportEdge[] {
    const targets = [...specifiers].map((each) => host.resolve(each, file, 'require').target);
    return targets.flatMap((target): ImportEdge[] => (target ? [[target.id, file]] : []));
  }

  return {
    intercept(given) {
      interceptor = given;
      return () => (interceptor = undefined);
    },
    instances: () =>
      [...esm.moduleCache, ...cjs.requireCache].map(([key, module]) => [toPath(key), module]),
    earlierImports: () => [...required].flatMap(([file, each]) => importsOf(file, each)),
    forget(holders) {
      for (const cache of caches) {
        for (const key of cache.keys()) if (holders.has(toPath(key))) cache.delete(key);
      }
    },
    resolveImport: (specifier, importer) => targetOf(specifier, pathToFileURL(importer).href),
    requireShared: (id) => createRequire(__filename)(id),
    importShared: (url) => loader.import(url) as Promise<Namespace>,
  };
}
