// The one definition behind every bundler's plugin and Jest's transformer.
import { relative, sep } from 'node:path';
import { loadConfig } from '../config/options';
import type { ResolveFile } from '../pipeline/barrels';
import { transformWithBarrels } from '../pipeline/with-barrels';
import { createProject, type Project } from '../pipeline/project';
import { composeMaps } from '../pipeline/source-maps';
import type { Steps } from '../pipeline/steps';
import { dialectOf, SOURCE_FILE } from '../transform/dialect';
import type { SourceMapData } from '../transform/types';
import type { PluginOptions } from './types';
import { ownFile } from '../config/own-files';

export interface ModuleInput {
  file: string;
  code: string;
  resolve?: ResolveFile;
  /** The map that led to `code`, for a host that does not join maps itself. */
  earlierMap?: SourceMapData;
}

export interface ModuleOutput {
  code: string;
  /** Absent when no character moved, so that the earlier map still holds. */
  map?: SourceMapData;
}

export interface Definition {
  project: Project;
  /** Gives nothing for a module that stays as it is. */
  transform(input: ModuleInput): Steps<ModuleOutput | undefined>;
}

export interface HostTraits {
  root?: string;
  /** The modules run in Node, where a specifier resolves to an absolute path. */
  runsInNode?: boolean;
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

export function define(
  options: PluginOptions,
  { root, runsInNode, commonJsOnly }: HostTraits = {},
): Definition {
  const project = createProject(loadConfig(root));
  const runtime = commonJsOnly ? { ...RUNTIMES, module: RUNTIMES.commonjs } : RUNTIMES;

  function* transform({
    file,
    code,
    resolve,
    earlierMap,
  }: ModuleInput): Steps<ModuleOutput | undefined> {
    if (!SOURCE_FILE.test(file)) return undefined;
    const id = runsInNode ? file : toPosix(relative(project.root, file));
    const request = {
      file,
      code,
      id,
      self: toPosix(file),
      runtime,
      dialect: dialectOf(file),
      global: options.global,
    };
    const result = yield* transformWithBarrels(project, request, resolve);
    if (result.code === code) return undefined;
    if (result.skipped !== undefined || !result.map) return { code: result.code };
    const ours = { ...result.map, sources: [file], sourcesContent: [code] };
    return { code: result.code, map: earlierMap ? composeMaps(ours, earlierMap) : ours };
  }
  return { project, transform };
}
