// How a `mock()` reaches an import in Jest's ES mode.
import type vm = require('node:vm');
import { toPath } from '../../../../config/paths';
import type { StandingMock } from '../../../../copies/mock/ledger';
import type { Request } from '../../../../mocks/modules';
import { createImportedMocks } from '../../../copying/imported-mock';
import type { Bridge } from '../bridge';

/** It gives the mock that answers a request, if one does. */
type Answer = (request: Request) => StandingMock | undefined;

/** Jest 29 drops the query of a URL, and keeps that of a path. */
export const specifierOf = (url: string): string =>
  url.startsWith('file:') && url.includes('?') ? toPath(url) + new URL(url).search : url;

let isPastMocks = false;

/** `work` must ask Jest for one module, before it awaits anything. */
export function importPastMocks<T>(work: () => T): T {
  isPastMocks = true;
  try {
    return work();
  } finally {
    isPastMocks = false;
  }
}

/** The result ends it. */
export function interceptImports(bridge: Bridge, answer: Answer): () => void {
  const { context, esLoader } = bridge;
  const { resolveModule } = esLoader;
  const { moduleFor, realBehind } = createImportedMocks(context);

  const real = (specifier: string, importer: string): Promise<vm.Module> =>
    resolveModule.call(esLoader, specifier, importer, context);

  esLoader.resolveModule = async (specifier, importer) => {
    if (isPastMocks) return real(specifier, importer);
    const behind = realBehind(importer);
    if (behind) return real(specifierOf(behind.url), behind.importer);

    const { target } = bridge.resolve(specifier, importer, 'import');
    const request: Request = { specifier, via: 'import', importer, target };
    const mock = answer(request);
    return mock ? moduleFor(mock, request) : real(specifier, importer);
  };

  const stopOneByOne = bridge.importOneByOne();
  return () => {
    esLoader.resolveModule = resolveModule;
    stopOneByOne();
  };
}
