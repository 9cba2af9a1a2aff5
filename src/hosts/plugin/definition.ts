// What every plugin shares: one module of its host, in the pipeline's terms.
import { relative } from 'node:path';
import { loadConfig } from '../../config/options';
import { ownFile } from '../../config/own-files';
import { toPosix } from '../../config/paths';
import { formatOf } from '../../pipeline/formats';
import type { HostModule, ModuleIdentity, ResolveFile } from '../../pipeline/host';
import { createProject, type Project } from '../../pipeline/project';
import { composeMaps } from '../../pipeline/source-maps/write';
import type { Steps } from '../../pipeline/steps';
import { transformFile } from '../../pipeline/transform-file';
import { COMPONENT_FILE, dialectOf, SOURCE_FILE } from '../../transform/dialect';
import type { Hoisting, SourceMapData } from '../../transform/types';
import type { Runner } from '../runner';
import type { PluginOptions } from './types';

/**
 * How an ES module learns its namespace. A bundler lets it import itself. In a host that loads
 * modules one by one, that would disturb reloading, mocks and queries.
 */
export type NamespaceSource =
  { by: 'self-import' } | { by: 'expression'; expression: string } | { by: 'nothing' };

export interface ModuleInput {
  file: string;
  /** With its `?`. It makes another instance of the file. */
  query?: string;
  code: string;
  resolve?: ResolveFile;
  /** The map that led to `code`, for a host that does not join maps itself. */
  earlierMap?: SourceMapData;
  /** Whether the host takes a file that could be either for an ES module. By default, as Node does. */
  prefersModule?: boolean;
  /** By default it imports itself. */
  namespace?: NamespaceSource;
}

export interface ModuleOutput {
  code: string;
  /** Absent when no character moved, so that the earlier map still holds. */
  map?: SourceMapData;
}

export interface Definition {
  project: Project;
  /** The module that installs the registry. */
  runtime: string;
  /** Gives nothing for a module that stays as it is. */
  transform(input: ModuleInput): Steps<ModuleOutput | undefined>;
}

export interface HostTraits {
  root?: string;
  /** Its modules run in Node, where a specifier resolves to an absolute path. */
  runsInNode?: boolean;
  runner?: Runner;
  /** The host can load CommonJS alone. */
  commonJsOnly?: boolean;
}

/** One list serves every runner, since a project may alias one runner's names to another's. */
const HOISTING: Hoisting = { objects: ['vi', 'vitest'], modules: ['vitest', '@jest/globals'] };

const runtimeFile = (name: string): string => toPosix(ownFile(`dist/${name}`));

const RUNTIMES = {
  module: runtimeFile('browser.mjs'),
  commonjs: runtimeFile('browser.cjs'),
  publishing: runtimeFile('browser-publishing.cjs'),
};

export function define(options: PluginOptions, traits: HostTraits = {}): Definition {
  const { runsInNode, runner, commonJsOnly } = traits;
  const project = createProject(loadConfig(traits.root));
  const runtime = commonJsOnly ? { ...RUNTIMES, module: RUNTIMES.commonjs } : RUNTIMES;

  function identityOf({ file, query = '', namespace }: ModuleInput): ModuleIdentity {
    // A bundle may run on another machine, and must not show the paths of this one.
    const path = runsInNode ? file : toPosix(relative(project.root, file));
    const id = path + query;

    if (namespace?.by === 'nothing') return { id };
    if (namespace?.by === 'expression') return { id, namespace: namespace.expression };
    return { id, self: toPosix(file) + query };
  }

  function* transform(input: ModuleInput): Steps<ModuleOutput | undefined> {
    const { file, code, earlierMap } = input;
    if (!SOURCE_FILE.test(file) && !COMPONENT_FILE.test(file)) return undefined;

    const module: HostModule = {
      file,
      code,
      dialect: dialectOf(file),
      prefersModule: input.prefersModule ?? formatOf(file) === 'module',
      ...identityOf(input),
      runtime,
      runner: runner?.name,
      unlocksImports: runner && HOISTING,
      global: options.global,
    };
    const result = yield* transformFile(project, module, input.resolve);
    if (result.code === code) return undefined;
    if (result.skipped !== undefined || !result.map) return { code: result.code };

    const ours = { ...result.map, sources: [file], sourcesContent: [code] };
    return { code: result.code, map: earlierMap ? composeMaps(ours, earlierMap) : ours };
  }

  return { project, runtime: runtime.module, transform };
}
