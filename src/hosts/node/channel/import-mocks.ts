// The hooks' side of `mock()`. They may be on another thread and cannot ask, so they match by rule.
// Node never forgets an ES module, so one that holds an undone mock gets a new URL.
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { toPath } from '../../../config/paths';
import { variantFor } from '../../../copies/mock/for-import';
import { createLedger, NO_HISTORY, type History } from '../../../copies/mock/ledger';
import type { Request, Via } from '../../../mocks/modules';
import { matchesRule } from '../../../mocks/plan/key-rules';
import { awaited, type Steps } from '../../../pipeline/steps';
import type { NextResolve } from '../hooks/esm/chain';
import { withQuery } from '../urls';
import { parcelModule, requiringModule } from './generated-modules';
import {
  GENERATION,
  parcelKeyOf,
  REAL,
  type ActiveMock,
  type Holders,
  type VirtualModule,
} from './protocol';
import { resolvedAsOurs } from './virtual-modules';

export interface ImportMocks {
  start(mock: ActiveMock): void;
  end(id: number): History;
  renew(holders: Holders): void;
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
  /** The URLs of its generated modules, by what sets each apart. */
  modules: Map<string, string>;
}

const matches = ({ rule }: RunningMock, { specifier, importer, target }: Request): boolean =>
  isAbsolute(importer) && matchesRule(rule, specifier, importer, target?.id);

export function createImportMocks(serve: (module: VirtualModule) => void): ImportMocks {
  /** From the URL that Node resolves to that of the newest instance, and back. */
  const currentUrls = new Map<string, string>();
  const plainUrls = new Map<string, string>();
  const ends = new Map<number, () => History>();
  let requireCount = 0;

  const currentUrl = (url: string): string => currentUrls.get(url) ?? url;
  const plainUrl = (url: string): string => plainUrls.get(url) ?? url;

  /** A plain URL becomes its file, which is what `require` knows. One with a query stays a URL. */
  function nameOf(url: string): string {
    const plain = plainUrl(url);
    return /[?#]/.test(plain) ? plain : toPath(plain);
  }

  const ledger = createLedger({ matches, nameOf: ({ url }) => nameOf(url) });

  function moduleUrlOf(mock: RunningMock, request: Request): string {
    const { key, shape, real, isForTest } = variantFor(mock, request);
    const realUrl = real && currentUrl(plainUrl(real.url));
    const known = mock.modules.get(`${key} ${realUrl}`);
    if (known) return known;

    const parcelKey = parcelKeyOf(mock.id, isForTest);
    const url = `${parcelKey}/${mock.modules.size}`;
    const module: VirtualModule = { url, source: parcelModule(parcelKey, shape) };
    if (realUrl) module.routes = { [REAL]: { url: realUrl, format: real.format } };
    mock.modules.set(`${key} ${realUrl}`, url);
    serve(module);
    return url;
  }

  /** `url` is what the specifier resolves to, if it does. */
  function requestOf(specifier: string, via: Via, parentURL: string, url?: string): Request {
    const target = url === undefined ? undefined : { id: toPath(url), url };
    return { specifier, via, importer: toPath(parentURL), target };
  }

  function* resolve(
    specifier: string,
    context: ResolveHookContext,
    next: NextResolve,
  ): Steps<ResolveFnOutput> {
    const { parentURL = '' } = context;

    function toMock(url?: string): ResolveFnOutput | undefined {
      if (ledger.isEmpty()) return undefined;
      const request = requestOf(specifier, 'import', parentURL, url);
      const mock = ledger.answer(request, nameOf(parentURL));
      return mock && resolvedAsOurs(moduleUrlOf(mock, request));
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

  function resolveRequire(specifier: string, parentURL: string): ResolveFnOutput | undefined {
    // Node has resolved it already, to the URL of a file or the name of a builtin.
    const real = specifier.includes(':') ? specifier : `node:${specifier}`;
    const mock = ledger.answer(requestOf(specifier, 'require', parentURL, real), nameOf(parentURL));
    if (!mock) return undefined;

    const url = `${parcelKeyOf(mock.id, false)}/required/${requireCount++}`;
    serve({ url, source: requiringModule(toPath(parentURL), toPath(real)), isCommonJs: true });
    return { ...resolvedAsOurs(url), format: 'commonjs' };
  }

  function renew({ id, holders }: Holders): void {
    const urls = holders.map((each) => (isAbsolute(each) ? pathToFileURL(each).href : each));
    for (const plain of urls.filter((url) => url.startsWith('file:'))) {
      const renewed = withQuery(plain, `${GENERATION}=${id}`);
      currentUrls.set(plain, renewed);
      plainUrls.set(renewed, plain);
    }
  }

  return {
    resolve,
    resolveRequire,
    renew,
    currentUrl,
    isNeeded: () => !ledger.isEmpty() || currentUrls.size > 0,
    noteLoaded: (url) => ledger.noteLoaded(nameOf(url)),

    start(mock) {
      ends.set(mock.id, ledger.start({ ...mock, modules: new Map() }));
    },

    end(id) {
      // Hooks that could not be reached when it began have never heard of it.
      const history = ends.get(id)?.() ?? NO_HISTORY;
      ends.delete(id);
      return history;
    },
  };
}
