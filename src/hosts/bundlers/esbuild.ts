import { readText } from '../../config/files';
import { warn } from '../../config/log';
import { inlineMapComment } from '../../pipeline/source-maps/write';
import { runAsync } from '../../pipeline/steps';
import { SOURCE_FILE } from '../../transform/dialect';
import type { Loose } from '../../types';
import { unsupportedHost } from '../../warnings';
import { activate } from '../plugin/activate';
import type { NamedPlugin, PluginOptions } from '../plugin/types';
import { resolverOf, type Resolving } from './esbuild-resolver';

interface Loading {
  path: string;
  suffix?: string;
  with?: { type?: string };
}

interface Build extends Resolving {
  initialOptions?: { absWorkingDir?: string; loader?: Record<string, string> };
  onStart(start: () => void): void;
  onLoad(filter: object, load: (file: Loading) => Promise<object | undefined>): void;
}

/** esbuild goes by the import's type, and then by the longest extension that has a loader. */
function isLoadedAsCode(
  { path, with: attributes }: Loading,
  loaders: Record<string, string>,
): boolean {
  const [extension] = Object.keys(loaders)
    .filter((each) => each && path.endsWith(each))
    .sort((a, b) => b.length - a.length);
  return attributes?.type === undefined && /^(?:[jt]sx?|default)$/.test(loaders[extension] ?? 'js');
}

/** The esbuild plugin. esbuild lets one plugin load a file, so this one transforms the source. */
function expropriate(options: PluginOptions = {}): NamedPlugin & { setup(build: Loose): void } {
  const activated = activate(options);
  function setup(build: Build): void {
    if (!activated) return;
    if (!build.initialOptions) {
      return warn(unsupportedHost('the esbuild plugin was given to a tool that is not esbuild'));
    }
    const { absWorkingDir: root, loader = {} } = build.initialOptions;
    build.onStart?.(activated.reset);

    build.onLoad({ filter: SOURCE_FILE, namespace: 'file' }, async (loading) => {
      const { path: file, suffix: query } = loading;
      const code = isLoadedAsCode(loading, loader) ? readText(file) : undefined;
      if (code === undefined) return undefined;
      const definition = activated({ root });
      const module = { file, query, code, resolve: resolverOf(build) };
      const { output, inputs } = await runAsync(definition.transform(module));
      const watchFiles = inputs.concat(definition.project.file ?? []);
      if (!output) return { watchFiles };
      return {
        contents: output.code + (output.map ? inlineMapComment(output.map) : ''),
        loader: 'default',
        watchFiles,
      };
    });
  }
  return { name: 'expropriate', setup };
}

export = expropriate;
