import { dirname, resolve } from 'node:path';
import { readText } from '../../config/files';
import { warn } from '../../config/log';
import { isOwnFile } from '../../config/own-files';
import { toPosix } from '../../config/paths';
import { inlineMapComment, mapToSource } from '../../pipeline/source-maps/write';
import { runAsync } from '../../pipeline/steps';
import { dialectOf, SOURCE_FILE } from '../../transform/dialect';
import type { Dialect } from '../../transform/types';
import type { Loose } from '../../types';
import { unsupportedHost } from '../../warnings';
import { activate, type Activated } from '../plugin/activate';
import type { NamespaceSource } from '../plugin/definition';
import type { NamedPlugin, PluginOptions } from '../plugin/types';
import {
  resolveImport,
  resolverOf,
  type Build,
  type Loaded,
  type Loading,
  type Request,
} from './esbuild-api';
import { afterAllPlugins } from './esbuild-order';

const NAME = 'expropriate';

/** The files of dist/ that a tail loads, and their chunk. */
const RUNTIME_FILE = /[\\/]browser[\w-]*\.[cm]js$/;

/** The syntax that esbuild will read, if it takes the file for code. The longest extension decides. */
function dialectByLoader(file: string, loaders: Record<string, string> = {}): Dialect | undefined {
  const [extension] = Object.keys(loaders)
    .filter((each) => each && file.endsWith(each))
    .sort((a, b) => b.length - a.length);
  const loader = loaders[extension] ?? 'default';
  const name = loader === 'default' ? file : `.${loader}`;
  return SOURCE_FILE.test(name) ? dialectOf(name) : undefined;
}

/** It gives nothing in a build that keeps its imports out, and so would keep the tail's out too. */
async function namespaceOf(
  build: Build,
  { path, suffix }: Loading,
): Promise<NamespaceSource | undefined> {
  const found = await resolveImport(build, toPosix(path) + suffix, path);
  if (found.external) return undefined;

  const isItself = found.namespace === 'file' && found.path === path && found.suffix === suffix;
  return { by: isItself ? 'self-import' : 'nothing' };
}

async function load(
  activated: Activated,
  build: Build,
  loading: Loading,
): Promise<Loaded | undefined> {
  const { absWorkingDir: root, bundle, loader, sourcemap } = build.initialOptions;
  const { path: file, suffix: query, with: attributes = {} } = loading;
  const dialect = dialectByLoader(file, loader);
  if (!bundle || !dialect || Object.keys(attributes).length > 0) return undefined;

  const definition = activated({ root });
  const optionsFile = definition.project.file ?? [];
  const isOurs = definition.project.whyExcluded(file) === undefined;
  const namespace = isOurs ? await namespaceOf(build, loading) : { by: 'nothing' as const };
  const code = readText(file);
  if (code === undefined || !namespace) return undefined;

  const module = { file, query, code, dialect, namespace, wantsMap: Boolean(sourcemap) };
  const steps = definition.transform({ ...module, resolve: resolverOf(build) });
  const { output, inputs } = await runAsync(steps);
  const watchFiles = inputs.concat(optionsFile);
  if (!output) return { watchFiles };

  const map = output.map ? inlineMapComment(mapToSource(file, code, output.map)) : '';
  return { contents: output.code + map, loader: 'default', watchFiles, pluginName: NAME };
}

/** A pattern in the option `external`, such as `./node_modules/*`, is not meant for the runtime. */
function resolveRuntime({ path, importer }: Request): object | undefined {
  const file = resolve(dirname(importer), path);
  return isOwnFile(file) ? { path: file } : undefined;
}

/** The esbuild plugin. esbuild lets one plugin load a file, so this one transforms the source. */
function expropriate(options: PluginOptions = {}): NamedPlugin & { setup(build: Loose): void } {
  const activated = activate(options);
  const plugin = { name: NAME, setup };

  function setup(build: Build): void {
    if (!activated) return;
    if (!build.initialOptions) {
      return warn(unsupportedHost('the esbuild plugin was given to a tool that is not esbuild'));
    }
    build.onStart?.(activated.reset);
    build.onResolve({ filter: RUNTIME_FILE }, resolveRuntime);

    const sources = { filter: SOURCE_FILE, namespace: 'file' };
    afterAllPlugins(build, plugin, (last) => {
      last.onLoad(sources, (loading) => load(activated, last, loading));
    });
  }
  return plugin;
}

export = expropriate;
