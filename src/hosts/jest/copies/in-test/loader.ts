// Gives a `mock()` to Jest's own `require` and `import`, and has Jest forget its holders afterwards.
import { isOwnFile } from '../../../../config/own-files';
import { toPath } from '../../../../config/paths';
import type { StandingMock } from '../../../../copies/mock/ledger';
import type { Request } from '../../../../mocks/modules';
import { setRunningModule, sharedModules } from '../../../../runtime/registry/modules';
import type { CommonJsModule } from '../../../../runtime/registry/records';
import { runnerLookup } from '../../../../runtime/registry/runner';
import { holdersOf } from '../../../copying/holders';
import { createInterceptions, type Interception } from '../../../copying/interceptions';
import type { Bridge } from '../bridge';
import { interceptImports } from './intercept-imports';

interface Interceptor {
  intercept(mock: StandingMock): () => void;
  /** `work` must require one module, which is then the real one. */
  pastMocks<T>(work: () => T): T;
}

const loadedFiles = (bridge: Bridge): string[] =>
  bridge
    .registries()
    .flatMap((each) => [...each].map(([key, { identifier }]) => identifier ?? key));

/** Jest keeps no list of what was imported before the mock began, so the texts have to tell. */
function addEarlierEdges(bridge: Bridge, { importers }: Interception): void {
  const loaded = new Set(loadedFiles(bridge));
  for (const file of sharedModules().map(({ id }) => toPath(id))) {
    const outline = loaded.has(file) ? bridge.describe(file).outline : undefined;
    if (!outline) continue;

    const imported = [...outline.imports.map(({ from }) => from), ...outline.dynamicImports];
    const targets = [
      ...imported.map((specifier) => bridge.resolve(specifier, file, 'import').target),
      ...outline.requires.map((specifier) => bridge.resolve(specifier, file, 'require').target),
    ];
    for (const target of targets) if (target) importers.note(target.id, file);
  }
}

function forgetHolders(bridge: Bridge, interception: Interception, earlier: Set<string>): void {
  const { mock, takers, importers } = interception;
  const find = (): string[] => holdersOf(takers, mock.rule.owner, importers.of);
  if (find().some((file) => earlier.has(file))) addEarlierEdges(bridge, interception);

  const holders = new Set(find().filter((file) => file !== bridge.testFile));
  for (const registry of bridge.registries()) {
    for (const [key, { identifier }] of registry) {
      if (holders.has(identifier ?? key)) registry.delete(key);
    }
  }
  for (const file of holders) runnerLookup()?.forgetInstances?.(file);
}

export function createInterceptor(bridge: Bridge): Interceptor {
  const { esLoader } = bridge;
  const interceptions = createInterceptions();
  let isNextPastMocks = false;
  let stopWatching = (): void => {};

  function pastMocks<T>(work: () => T): T {
    isNextPastMocks = true;
    try {
      return work();
    } finally {
      isNextPastMocks = false;
    }
  }

  function handleRequire(specifier: string, importer: string, real: () => unknown): unknown {
    const isPastMocks = isNextPastMocks;
    isNextPastMocks = false;
    if (isPastMocks || typeof specifier !== 'string' || isOwnFile(importer)) return real();

    const { target } = bridge.resolve(specifier, importer, 'require');
    const request: Request = { specifier, via: 'require', importer, target };
    const mock = interceptions.answer(request);
    if (!mock) return real();

    // A double depends on whether its importer is a compiled ES module.
    const [commonJs] = bridge.registries();
    const outer = setRunningModule(commonJs.get(importer) as CommonJsModule | undefined);
    try {
      return mock.exportsFor(request);
    } finally {
      setRunningModule(outer);
    }
  }

  function watch(): () => void {
    const { loadCjsAsEsm } = esLoader;
    // Jest gives CommonJS to an import by way of `require`, and that import has had its answer.
    esLoader.loadCjsAsEsm = (...args) => pastMocks(() => loadCjsAsEsm.apply(esLoader, args));
    bridge.handleRequires(handleRequire);
    const stopImports = interceptImports(bridge, interceptions.answer);

    return () => {
      esLoader.loadCjsAsEsm = loadCjsAsEsm;
      bridge.handleRequires(undefined);
      stopImports();
    };
  }

  function intercept(mock: StandingMock): () => void {
    if (interceptions.isEmpty()) stopWatching = watch();
    const earlier = new Set(loadedFiles(bridge));
    const end = interceptions.start(mock);

    return () => {
      forgetHolders(bridge, end(), earlier);
      if (interceptions.isEmpty()) stopWatching();
    };
  }

  return { intercept, pastMocks };
}
