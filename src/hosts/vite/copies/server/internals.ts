// All that copies need of Vitest's main process beyond its public interfaces.
// test/conformance/versions.test.ts runs each entry on each side of every change.
import { readFileSync } from 'node:fs';
import type { Loose } from '../../../../types';
import { assertMembers } from '../../../vm/members';
import type { Asker } from '../protocol';
import { withoutQuery } from '../../../bundlers/queries';

interface GraphNode {
  importers: Set<GraphNode>;
}

/** One of Vite's environments, as Vitest uses it. */
export interface Pipeline {
  isSsr: boolean;
  resolveId(specifier: string, importer: string): Promise<{ id: string } | null>;
  /** The text that a worker would run, or nothing for a file that Vitest leaves to Node. */
  fetch(id: string, url: string): Promise<string | undefined>;
  /** Vite's last step alone, which leaves each specifier as it is. */
  asFunctionBody(code: string, id: string): Promise<string>;
  /** Passes a module through the plugins, as Vitest does not when it has the result on disk. */
  runPlugins(id: string): Promise<unknown>;
  /** Watch mode goes from an edited file along its importers to the tests. */
  graph: { getModuleById(id: string): GraphNode | undefined };
}

type ByMajor = Omit<Pipeline, 'asFunctionBody'>;

/** What follows this in a cached file is not run. */
const BEFORE_MAP = '\n//# vitestSourceMap=';

function codeIn(fetched: { code?: string; tmp?: string }): string | undefined {
  if (fetched.tmp === undefined) return fetched.code;
  const text = readFileSync(fetched.tmp, 'utf8');
  const end = text.lastIndexOf(BEFORE_MAP);
  return end < 0 ? text : text.slice(0, end);
}

interface Place {
  id?: string;
  loc?: { line: number; column: number };
  frame?: string;
}

/** Vite puts it on the error of a plugin, from where Vitest may have moved it. */
export const placeOfError = (error: Loose): Place => error.__vitest_rollup_error__ ?? error;

/** From Vitest 4. */
function ofEnvironment(project: Loose, runner: string, asker: Asker): ByMajor {
  const environment = project.vite.environments[asker.environment];
  const { pluginContainer } = environment;
  // The service is there from Vitest 5.1.
  const service = project._transformService;
  assertMembers(runner, project, [service ? '_transformService.fetch' : '_fetcher']);
  const fetch = service ? service.fetch.bind(service) : project._fetcher;

  async function runPlugins(id: string): Promise<unknown> {
    const loaded = await pluginContainer.load(id);
    const code = loaded?.code ?? loaded ?? readFileSync(withoutQuery(id), 'utf8');
    return pluginContainer.transform(code, id);
  }

  return {
    isSsr: environment.config.consumer === 'server',
    resolveId: (specifier, importer) => pluginContainer.resolveId(specifier, importer),
    fetch: async (_, url) =>
      codeIn(await fetch(url, asker.testFile, environment, asker.readsFiles, {})),
    runPlugins,
    graph: environment.moduleGraph,
  };
}

/** In Vitest 3, which keeps nothing on disk between runs. */
function ofViteNode({ vite, vitenode }: Loose, runner: string, { environment }: Asker): ByMajor {
  assertMembers(runner, vitenode, ['resolveId', 'fetchResult']);
  const isSsr = environment === 'ssr';
  return {
    isSsr,
    resolveId: (specifier, importer) => vitenode.resolveId(specifier, importer, environment),
    fetch: async (id) => (await vitenode.fetchResult(id, environment)).code,
    runPlugins: async () => {},
    graph: (vite.environments?.[isSsr ? 'ssr' : 'client'] ?? vite).moduleGraph,
  };
}

export const pipelineOf = (project: Loose, runner: string, asker: Asker): Pipeline => ({
  ...(project.vitenode ? ofViteNode : ofEnvironment)(project, runner, asker),
  asFunctionBody: async (code, id) => (await project.vite.ssrTransform(code, null, id)).code,
});
