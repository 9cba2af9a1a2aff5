// All that copies need of Vitest's main process beyond its public interfaces.
// test/slow/runner-internals.test.ts runs each entry on each major.
import { readFileSync } from 'node:fs';
import { unknownRunner } from '../../../../errors';
import type { Loose } from '../../../../types';
import type { Asker, Located } from '../protocol';

interface GraphNode {
  importers: Set<GraphNode>;
}

/** One of Vite's environments, as Vitest uses it. */
export interface Pipeline {
  isSsr: boolean;
  resolveId(specifier: string, importer: string): Promise<{ id: string } | null>;
  /** The text that a worker would run, or nothing for a file that Vitest leaves to Node. */
  fetch(module: Located): Promise<string | undefined>;
  /** The text of such a file, if it were not left to Node. */
  inline(module: Located): Promise<string>;
  /** Passes a module through the plugins, as Vitest does not when it has the result on disk. */
  runPlugins(id: string): Promise<unknown>;
  /** Watch mode goes from an edited file along its importers to the tests. */
  graph: { getModuleById(id: string): GraphNode | undefined };
}

/** What follows this in a cached file is not run. */
const BEFORE_MAP = '\n//# vitestSourceMap=';

function codeIn(fetched: { code?: string; tmp?: string }): string | undefined {
  if (fetched.tmp === undefined) return fetched.code;
  const text = readFileSync(fetched.tmp, 'utf8');
  const end = text.lastIndexOf(BEFORE_MAP);
  return end < 0 ? text : text.slice(0, end);
}

/** From Vitest 4. */
function ofEnvironment(project: Loose, { environment: name, readsFiles }: Asker): Pipeline {
  const environment = project.vite.environments[name];
  const { pluginContainer } = environment;
  const service = project._transformService;
  const fetch = service ? service.fetch.bind(service) : project._fetcher;
  if (!fetch) throw unknownRunner('Vitest');

  async function runPlugins(id: string): Promise<unknown> {
    const loaded = await pluginContainer.load(id);
    const code = loaded?.code ?? loaded ?? readFileSync(id.split('?')[0], 'utf8');
    return pluginContainer.transform(code, id);
  }

  return {
    isSsr: environment.config.consumer === 'server',
    resolveId: (specifier, importer) => pluginContainer.resolveId(specifier, importer),
    fetch: async ({ url }) => codeIn(await fetch(url, undefined, environment, readsFiles, {})),
    inline: async ({ id }) => (await environment.transformRequest(id)).code,
    runPlugins,
    graph: environment.moduleGraph,
  };
}

/** In Vitest 3, which keeps nothing on disk between runs. */
function ofViteNode({ vite, vitenode }: Loose, mode: string): Pipeline {
  const isSsr = mode === 'ssr';
  return {
    isSsr,
    resolveId: (specifier, importer) => vitenode.resolveId(specifier, importer, mode),
    fetch: async ({ id }) => (await vitenode.fetchResult(id, mode)).code,
    inline: async ({ id }) => (await vitenode.transformRequest(id, id, mode)).code,
    runPlugins: async () => {},
    graph: (vite.environments?.[isSsr ? 'ssr' : 'client'] ?? vite).moduleGraph,
  };
}

export const pipelineOf = (project: Loose, asker: Asker): Pipeline =>
  project.vitenode ? ofViteNode(project, asker.environment) : ofEnvironment(project, asker);
