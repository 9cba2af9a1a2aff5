// The hooks' side of `mock()`. They may be on another thread and cannot ask, so they match by rule.
// Node never forgets an ES module, so one that holds an undone mock gets a new URL.
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isOwnFile } from '../../config/own-files';
import { namesNeededFrom } from '../../pipeline/on-disk';
import { awaited, type Steps } from '../../pipeline/steps';
import type { NextResolve } from '../hooks/types';
import { matchesRule } from '../lookup/key-rules';
import { notFound } from '../lookup/not-found';
import { toPath, withQuery } from '../paths';
import { parcelModule } from './generated-modules';
import { GENERATION, REAL, SCHEME, type ActiveMock, type VirtualModule } from './protocol';

export interface ImportMocks {
  start(mock: ActiveMock): void;
  end(id: number, holders: string[]): void;
  /** False until `mock()` is first called. */
  isNeeded(): boolean;
  /** The URL of the current instance. */
  renamed(url: string): string;
  noteLoaded(url: string): void;
  resolve(
    specifier: string,
    context: ResolveHookContext,
    next: NextResolve,
  ): Steps<ResolveFnOutput>;
}

interface Running extends ActiveMock {
  /** The modules that were loaded since it began. Only they can hold it. */
  loaded: Set<string>;
  /** The URL of its generated module, by the names that this has beyond the mock's own. */
  modules: Map<string, string>;
}

export const parcelKeyOf = (id: number): string => `${SCHEME}mock/${id}`;

export function createImportMocks(serve: (module: VirtualModule) => void): ImportMocks {
  /** Newest first. */
  let running: Running[] = [];
  const importers = new Map<string, Set<string>>();
  const currentUrls = new Map<string, string>();
  const plainUrls = new Map<string, string>();
  const renamed = (url: string): string => currentUrls.get(url) ?? url;

  function noteImport(url: string, parentURL: string): void {
    importers.set(url, (importers.get(url) ?? new Set()).add(parentURL));
  }

  function moduleOf(
    { id, imports, modules }: Running,
    specifier: string,
    importer: string,
  ): string {
    const { shape, realUrl, answersAnyName } = imports!;
    if (!shape) throw notFound(specifier, importer, 'import');
    const needed = answersAnyName ? namesNeededFrom(specifier, importer) : [];
    const more = needed.filter((name) => !shape.names.includes(name));
    const variant = JSON.stringify(more);
    if (!modules.has(variant)) {
      const url = `${parcelKeyOf(id)}/${modules.size}`;
      modules.set(variant, url);
      serve({
        url,
        source: parcelModule(parcelKeyOf(id), { ...shape, names: [...shape.names, ...more] }),
        routes: realUrl ? { [REAL]: { url: renamed(realUrl) } } : undefined,
      });
      if (realUrl) noteImport(renamed(realUrl), url);
    }
    return modules.get(variant)!;
  }

  return {
    renamed,
    isNeeded: () => running.length > 0 || currentUrls.size > 0,
    start: (mock) => void running.unshift({ ...mock, loaded: new Set(), modules: new Map() }),
    noteLoaded: (url) => running.forEach(({ loaded }) => loaded.add(url)),

    end(id, files) {
      const mock = running.find((each) => each.id === id);
      running = running.filter((each) => each !== mock);
      const required = files.map((file) => renamed(pathToFileURL(file).href));
      const holders = new Set([...(mock?.modules.values() ?? []), ...required]);
      for (const url of holders) {
        for (const importer of importers.get(url) ?? []) {
          if (mock?.loaded.has(importer)) holders.add(importer);
        }
        if (!mock?.loaded.has(url) || !url.startsWith('file:')) continue;
        const plain = plainUrls.get(url) ?? url;
        currentUrls.set(plain, withQuery(plain, `${GENERATION}=${id}`));
        plainUrls.set(currentUrls.get(plain)!, plain);
      }
      if (running.length === 0) importers.clear();
    },

    *resolve(specifier, context, next) {
      const { parentURL = '' } = context;
      const importer = toPath(parentURL);
      const mockOf = (id?: string): Running | undefined =>
        parentURL.startsWith('file:') && !isOwnFile(importer)
          ? running.find(
              ({ imports }) => imports && matchesRule(imports.key, specifier, importer, id),
            )
          : undefined;
      let real: ResolveFnOutput | undefined;
      try {
        real = yield* awaited(next(specifier, context));
      } catch (error) {
        if (!mockOf()) throw error;
      }
      const mock = mockOf(real && toPath(real.url));
      const resolved: ResolveFnOutput = mock
        ? {
            url: moduleOf(mock, specifier, importer),
            format: 'module',
            importAttributes: {},
            shortCircuit: true,
          }
        : { ...real, url: renamed(real!.url) };
      if (running.length > 0) noteImport(resolved.url, parentURL);
      return resolved;
    },
  };
}
