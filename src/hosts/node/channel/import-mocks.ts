// The hooks' side of `mock()`. They may be on another thread and cannot ask, so they match by rule.
// Node never forgets an ES module, so one that holds an undone mock gets a new URL.
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isOwnFile } from '../../../config/own-files';
import { toPath } from '../../../config/paths';
import { matchesRule } from '../../../mocks/plan/key-rules';
import { namesNeededFrom } from '../../../pipeline/on-disk';
import { awaited, type Steps } from '../../../pipeline/steps';
import type { NextResolve } from '../hooks/esm/chain';
import { notFound } from '../lookup/not-found';
import { withQuery } from '../urls';
import { parcelModule } from './generated-modules';
import { GENERATION, parcelKeyOf, REAL, type ActiveMock, type VirtualModule } from './protocol';
import { resolvedAsOurs } from './virtual-modules';

export interface ImportMocks {
  start(mock: ActiveMock): void;
  /** `holders` are the files that took it through `require`. */
  end(id: number, holders: string[]): void;
  /** False until `mock()` is first called. */
  isNeeded(): boolean;
  /** The URL of the instance that an import gives now. */
  currentUrl(url: string): string;
  noteLoaded(url: string): void;
  resolve(
    specifier: string,
    context: ResolveHookContext,
    next: NextResolve,
  ): Steps<ResolveFnOutput>;
}

interface RunningMock extends ActiveMock {
  /** The modules that were loaded since it began. Only they can hold it. */
  loaded: Set<string>;
  /** The URL of its generated module, by the names that this has beyond the mock's own. */
  modules: Map<string, string>;
}

export function createImportMocks(serve: (module: VirtualModule) => void): ImportMocks {
  /** Newest first. */
  let running: RunningMock[] = [];
  /** Who imported each URL while a mock was running. */
  const importers = new Map<string, Set<string>>();
  /** From the URL that Node resolves to that of the newest instance, and back. */
  const currentUrls = new Map<string, string>();
  const plainUrls = new Map<string, string>();

  const currentUrl = (url: string): string => currentUrls.get(url) ?? url;

  function noteImport(url: string, parentURL: string): void {
    const known = importers.get(url) ?? new Set();
    importers.set(url, known.add(parentURL));
  }

  function moduleUrlOf(mock: RunningMock, specifier: string, importer: string): string {
    const { shape, realUrl, answersAnyName } = mock.imports as NonNullable<ActiveMock['imports']>;
    if (!shape) throw notFound(specifier, importer, 'import');

    const needed = answersAnyName ? namesNeededFrom(specifier, importer) : [];
    const further = needed.filter((name) => !shape.names.includes(name));
    const variant = JSON.stringify(further);
    const known = mock.modules.get(variant);
    if (known) return known;

    const parcelKey = parcelKeyOf(mock.id);
    const url = `${parcelKey}/${mock.modules.size}`;
    const source = parcelModule(parcelKey, { ...shape, names: [...shape.names, ...further] });
    const module: VirtualModule = { url, source };
    if (realUrl) {
      module.routes = { [REAL]: { url: currentUrl(realUrl) } };
      noteImport(currentUrl(realUrl), url);
    }
    mock.modules.set(variant, url);
    serve(module);
    return url;
  }

  /** The mock's modules, the files that required it, and all that imported any of them since. */
  function holdersOf(mock: RunningMock, requirers: string[]): Set<string> {
    const required = requirers.map((file) => currentUrl(pathToFileURL(file).href));
    const holders = new Set([...mock.modules.values(), ...required]);
    for (const url of holders) {
      for (const importer of importers.get(url) ?? []) {
        if (mock.loaded.has(importer)) holders.add(importer);
      }
    }
    return holders;
  }

  function renew(url: string, generation: number): void {
    const plain = plainUrls.get(url) ?? url;
    const renewed = withQuery(plain, `${GENERATION}=${generation}`);
    currentUrls.set(plain, renewed);
    plainUrls.set(renewed, plain);
  }

  function end(id: number, requirers: string[]): void {
    // Hooks that could not be reached when it began have never heard of it.
    const mock = running.find((each) => each.id === id);
    if (!mock) return;
    running = running.filter((each) => each !== mock);

    for (const url of holdersOf(mock, requirers)) {
      if (mock.loaded.has(url) && url.startsWith('file:')) renew(url, id);
    }
    if (running.length === 0) importers.clear();
  }

  /** `real` is what the specifier resolves to, if it does. */
  function mockFor(specifier: string, parentURL: string, real?: string): RunningMock | undefined {
    const importer = toPath(parentURL);
    if (!parentURL.startsWith('file:') || isOwnFile(importer)) return undefined;
    const id = real && toPath(real);
    return running.find(
      ({ imports }) => imports && matchesRule(imports.key, specifier, importer, id),
    );
  }

  function* resolveOrMock(
    specifier: string,
    context: ResolveHookContext,
    next: NextResolve,
  ): Steps<ResolveFnOutput> {
    const { parentURL = '' } = context;
    const toMock = (mock: RunningMock): ResolveFnOutput =>
      resolvedAsOurs(moduleUrlOf(mock, specifier, toPath(parentURL)));

    let real: ResolveFnOutput;
    try {
      real = yield* awaited(next(specifier, context));
    } catch (error) {
      const virtual = mockFor(specifier, parentURL);
      if (!virtual) throw error;
      return toMock(virtual);
    }
    const mock = mockFor(specifier, parentURL, real.url);
    return mock ? toMock(mock) : { ...real, url: currentUrl(real.url) };
  }

  return {
    end,
    currentUrl,
    isNeeded: () => running.length > 0 || currentUrls.size > 0,

    start(mock) {
      running.unshift({ ...mock, loaded: new Set(), modules: new Map() });
    },

    noteLoaded(url) {
      for (const { loaded } of running) loaded.add(url);
    },

    *resolve(specifier, context, next) {
      const { parentURL = '' } = context;
      const resolved = yield* resolveOrMock(specifier, context, next);
      if (running.length > 0) noteImport(resolved.url, parentURL);
      return resolved;
    },
  };
}
