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
import { notFound } from '../../../mocks/modules';
import { withQuery } from '../urls';
import { parcelModule, requiringModule } from './generated-modules';
import { passesMockOn } from '../../../mocks/everywhere/holding';
import { GENERATION, parcelKeyOf, REAL, type ActiveMock, type VirtualModule } from './protocol';
import { resolvedAsOurs } from './virtual-modules';

export interface ImportMocks {
  start(mock: ActiveMock): void;
  /** The URLs of the files that imported a mock, or one of `holders`, or any of those in turn. */
  holdersOf(id: number, holders: string[]): string[];
  /** `holders` are files, or URLs. */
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
  /** For a `require` that Node sends to these hooks, and not to its CommonJS loader. */
  resolveRequire(specifier: string, parentURL: string): ResolveFnOutput | undefined;
}

interface RunningMock extends ActiveMock {
  /** The modules that were loaded since it began. */
  loaded: Set<string>;
  /** Those that imported it. */
  takers: Set<string>;
  /** The URLs of its generated modules, by what sets each apart. */
  modules: Map<string, string>;
}

const asUrl = (holder: string): string =>
  holder.startsWith('file:') ? holder : pathToFileURL(holder).href;

export function createImportMocks(serve: (module: VirtualModule) => void): ImportMocks {
  /** Newest first. */
  let running: RunningMock[] = [];
  /** Who imported each URL while a mock was running. */
  const importers = new Map<string, Set<string>>();
  /** From the URL that Node resolves to that of the newest instance, and back. */
  const currentUrls = new Map<string, string>();
  const plainUrls = new Map<string, string>();
  let requireCount = 0;

  const currentUrl = (url: string): string => currentUrls.get(url) ?? url;
  const plainUrl = (url: string): string => plainUrls.get(url) ?? url;
  const runningMock = (id: number): RunningMock | undefined =>
    running.find((each) => each.id === id);

  function noteImport(url: string, parentURL: string): void {
    const known = importers.get(url) ?? new Set();
    importers.set(url, known.add(parentURL));
  }

  function moduleUrlOf(mock: RunningMock, specifier: string, importer: string): string {
    const { shape, realUrl: givenUrl, realFormat, answersAnyName } = mock.imports ?? {};
    if (!shape) throw notFound(specifier, importer, 'import');

    const needed = answersAnyName ? namesNeededFrom(specifier, importer) : [];
    const further = needed.filter((name) => !shape.names.includes(name));
    // The test's own import is no use of the mock, so it has a module that tells the two apart.
    const parcelKey = parcelKeyOf(mock.id, importer === mock.rule.owner);
    const realUrl = givenUrl && currentUrl(plainUrl(givenUrl));
    const variant = JSON.stringify([parcelKey, realUrl, further]);
    const known = mock.modules.get(variant);
    if (known) return known;

    const url = `${parcelKey}/${mock.modules.size}`;
    const source = parcelModule(parcelKey, { ...shape, names: [...shape.names, ...further] });
    const module: VirtualModule = { url, source };
    if (realUrl) {
      module.routes = { [REAL]: { url: realUrl, format: realFormat } };
      noteImport(realUrl, url);
    }
    mock.modules.set(variant, url);
    serve(module);
    return url;
  }

  function holdersOf(id: number, known: string[]): string[] {
    const mock = runningMock(id);
    if (!mock) return [];

    const canHold = (url: string, held?: string): boolean =>
      mock.loaded.has(url) ||
      passesMockOn(toPath(url), { test: mock.rule.owner, held: held && toPath(held) });
    const takers = [...mock.takers].filter((url) => canHold(url));
    const holders = new Set([...takers, ...known.map(asUrl).map(currentUrl)]);
    for (const url of holders) {
      for (const importer of importers.get(url) ?? []) {
        if (canHold(importer, url)) holders.add(importer);
      }
    }
    return [...holders].filter((url) => url.startsWith('file:')).map(plainUrl);
  }

  function end(id: number, holders: string[]): void {
    // Hooks that could not be reached when it began have never heard of it.
    for (const plain of holdersOf(id, holders)) {
      const renewed = withQuery(plain, `${GENERATION}=${id}`);
      currentUrls.set(plain, renewed);
      plainUrls.set(renewed, plain);
    }
    running = running.filter((each) => each.id !== id);
    if (running.length === 0) importers.clear();
  }

  /** `real` is what the specifier resolves to, if it does. */
  function mocksFor(specifier: string, parentURL: string, real?: string): RunningMock[] {
    const importer = toPath(parentURL);
    if (!parentURL.startsWith('file:') || isOwnFile(importer)) return [];
    const id = real && toPath(real);
    return running.filter(({ rule }) => matchesRule(rule, specifier, importer, id));
  }

  function* resolveOrMock(
    specifier: string,
    context: ResolveHookContext,
    next: NextResolve,
  ): Steps<ResolveFnOutput> {
    const { parentURL = '' } = context;

    function toMock(real?: string): ResolveFnOutput | undefined {
      const mock = mocksFor(specifier, parentURL, real).find(({ imports }) => imports);
      mock?.takers.add(parentURL);
      return mock && resolvedAsOurs(moduleUrlOf(mock, specifier, toPath(parentURL)));
    }

    let real: ResolveFnOutput;
    try {
      real = yield* awaited(next(specifier, context));
    } catch (error) {
      const virtual = toMock();
      if (!virtual) throw error;
      return virtual;
    }
    return toMock(real.url) ?? { ...real, url: currentUrl(real.url) };
  }

  return {
    end,
    holdersOf,
    currentUrl,
    isNeeded: () => running.length > 0 || currentUrls.size > 0,

    start(mock) {
      running.unshift({ ...mock, loaded: new Set(), takers: new Set(), modules: new Map() });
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

    resolveRequire(specifier, parentURL) {
      // Node has resolved it already, to the URL of a file or the name of a builtin.
      const real = specifier.includes(':') ? specifier : `node:${specifier}`;
      const [mock] = mocksFor(specifier, parentURL, real);
      if (!mock) return undefined;

      const url = `${parcelKeyOf(mock.id, false)}/required/${requireCount++}`;
      serve({ url, source: requiringModule(toPath(parentURL), toPath(real)), isCommonJs: true });
      return { ...resolvedAsOurs(url), format: 'commonjs' };
    },
  };
}
