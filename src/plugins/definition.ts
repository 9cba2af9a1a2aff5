// The one definition behind every bundler's plugin and Jest's transformer.
import { relative, sep } from 'node:path';
import { loadConfig } from '../config/options';
import { ownFile } from '../config/own-files';
import type { ResolveFile } from '../pipeline/barrels';
import { formatOf } from '../pipeline/formats';
import { createProject, type Project } from '../pipeline/project';
import { composeMaps } from '../pipeline/source-maps';
import type { Steps } from '../pipeline/steps';
import { transformWithBarrels } from '../pipeline/with-barrels';
import type { Runner } from '../protocol';
import { COMPONENT_FILE, dialectOf, SOURCE_FILE } from '../transform/dialect';
import type { SourceMapData, TransformInput } from '../transform/types';
import type { PluginOptions } from './types';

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
  /**
   * How an ES module learns its namespace. A bundler lets it import itself. In a host that loads
   * modules one by one, that would disturb reloading, mocks and queries.
   */
  namespace?: 'import' | 'vite-ssr' | 'unknown';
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

const toPosix = (path: string): string => path.split(sep).join('/');
const runtimeFile = (name: string): string => toPosix(ownFile(`dist/${name}`));

const RUNTIMES = {
  module: runtimeFile('browser.mjs'),
  commonjs: runtimeFile('browser.cjs'),
  publishing: runtimeFile('browser-publishing.cjs'),
};

function namespaceOf({
  file,
  query = '',
  namespace = 'import',
}: ModuleInput): Pick<TransformInput, 'self' | 'namespace'> {
  if (namespace === 'import') return { self: toPosix(file) + query };
  return namespace === 'vite-ssr' ? { namespace: '__vite_ssr_exports__' } : {};
}

export function define(
  options: PluginOptions,
  { root, runsInNode, runner, commonJsOnly }: HostTraits = {},
): Definition {
  const project = createProject(loadConfig(root));
  const runtime = commonJsOnly ? { ...RUNTIMES, module: RUNTIMES.commonjs } : RUNTIMES;

  function* transform(input: ModuleInput): Steps<ModuleOutput | undefined> {
    const {
      file,
      query = '',
      code,
      resolve,
      earlierMap,
      prefersModule = formatOf(file) === 'module',
    } = input;
    if (!SOURCE_FILE.test(file) && !COMPONENT_FILE.test(file)) return undefined;
    const request = {
      file,
      code,
      id: (runsInNode ? file : toPosix(relative(project.root, file))) + query,
      ...namespaceOf(input),
      runtime,
      dialect: dialectOf(file),
      prefersModule,
      runner,
      unlocksImports: runner !== undefined,
      global: options.global,
    };
    const result = yield* transformWithBarrels(project, request, resolve);
    if (result.code === code) return undefined;
    if (result.skipped !== undefined || !result.map) return { code: result.code };
    const ours = { ...result.map, sources: [file], sourcesContent: [code] };
    return { code: result.code, map: earlierMap ? composeMaps(ours, earlierMap) : ours };
  }
  return { project, runtime: runtime.module, transform };
}
