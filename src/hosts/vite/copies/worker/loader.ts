// Gives a `mock()` to the modules that Vitest runs and to those that it leaves to Node, and has both
// forget its holders afterwards.
import { join, normalize } from 'node:path';
import { toPath } from '../../../../config/paths';
import type { StandingMock } from '../../../../copies/mock/ledger';
import type { ModuleInfo, Request } from '../../../../mocks/modules';
import { createImporters, holdersOf, type Importers } from '../../../copying/holders';
import { keepingModules } from '../../../copying/imported-mock';
import { createInterceptions } from '../../../copying/interceptions';
import { vitestWorker } from '../../runner';
import { testFile, type ImportHandler, type Namespace } from './internals';
import type { Vitest } from './linker';
import { asInNode, createMockNamespace } from './namespaces';
import type { NativeModules } from './native';
import { specifiersLike } from './specifiers';

interface Options {
  native(): NativeModules;
  inspect(url: string, from: string): ModuleInfo | undefined;
  /** To be called before each import, the first of which may be that of the next test file. */
  onImport(): void;
}

const fileOf = (id: string): string => normalize(toPath(id).split('?')[0]);

export function createInterceptor(
  vitest: Vitest,
  { native, inspect, onImport }: Options,
): (mock: StandingMock) => () => void {
  const { capabilities, modules } = vitest;
  const interceptions = createInterceptions();
  let stopHandling = (): void => {};

  function requestOf(url: string, importer: string): Request {
    const { target } = modules.resolve(url, importer, 'import');
    // Vitest has made a relative `import()` into a path from the root.
    const isLost = !target && url.startsWith('/');
    const specifier = isLost ? join(vitestWorker()?.config?.root ?? '', url) : url;
    return { specifier, via: 'import', importer, target };
  }

  /** The same, with the specifier as the importer's text has it. */
  function asWritten(request: Request): Request {
    const { specifier: url, importer } = request;
    const info = inspect(importer, importer);
    const [specifier = url] = info ? specifiersLike(modules, info, url) : [];
    return { ...request, specifier };
  }

  /** Gives the function that answers each import of one mock. */
  const importerOf = keepingModules(({ shape, real, fill }) => {
    const info = real && inspect(real.url, real.importer);
    const { namespace, receiverWith } = createMockNamespace(shape, info?.kind === 'commonjs');
    let filling: Promise<void> | undefined;

    async function fillAfterReal(importers: string[]): Promise<void> {
      const behind = info && asInNode(await vitest.importReal(info, importers), info.kind);
      fill(receiverWith(behind));
    }

    return async (importers: string[]): Promise<Namespace> => {
      // In a cycle the real module is waiting for this import, which cannot wait for it in turn.
      const isInCycle = filling && importers.some((id) => fileOf(id) === info?.target.id);
      if (!isInCycle) await (filling ??= fillAfterReal(importers));
      return namespace;
    };
  });

  const handleImport: ImportHandler = (url, importer) => {
    onImport();
    if (importer === undefined || interceptions.isEmpty()) return undefined;
    const request = requestOf(url, fileOf(importer));
    const mock = interceptions.answer(request);
    if (!mock) return undefined;

    const needsText = mock.imports?.module?.answersAnyName;
    return async (importers) =>
      importerOf(mock, needsText ? asWritten(request) : request)(importers);
  };

  function forgetHolders(takers: string[], test: string, during: Importers): void {
    const evaluated = capabilities.evaluated();
    const ever = createImporters();
    for (const { id, importers } of evaluated) {
      for (const importer of importers) ever.note(fileOf(id), fileOf(importer));
    }

    const holders = holdersOf(takers, test, (file) => [...ever.of(file), ...during.of(file)]);
    const isForgotten = (file: string): boolean =>
      holders.includes(file) && file !== normalize(testFile());
    for (const { id, forget } of evaluated) if (isForgotten(fileOf(id))) forget();
  }

  return (mock) => {
    const endNative = native().intercept(mock);
    if (interceptions.isEmpty()) stopHandling = capabilities.handleImports(handleImport);
    const end = interceptions.start(mock);

    return () => {
      const { takers, importers } = end();
      forgetHolders([...takers, ...endNative()], mock.rule.owner, importers);
      if (interceptions.isEmpty()) stopHandling();
    };
  };
}
