// Angular's test builders bundle the sources before a runner sees them. So the transform is put
// behind the plugin that compiles them, in builds for tests alone.
import { normalize } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { warn } from '../../config/log';
import { earlierMap } from '../../pipeline/source-maps/read';
import { runAsync } from '../../pipeline/steps';
import { SOURCE_FILE } from '../../transform/dialect';
import { unsupportedHost } from '../../warnings';
import {
  resolverOf,
  type Build,
  type Loaded,
  type Loading,
  type OnLoad,
} from '../bundlers/esbuild-api';
import { activate } from '../plugin/activate';
import type { Definition, HostTraits } from '../plugin/definition';
import { reportPlugin } from '../common/tell-command';
import { FIRST_MAJOR, isForTests, versionOf, type CompilerModule } from './internals';
import { serveApi } from './serve-api';
import { withMap } from './source-map';

const TRAITS: HostTraits = { isForTests: true, runtime: { module: 'angular-runtime.mjs' } };

const textOf = (contents: string | Uint8Array): string =>
  typeof contents === 'string' ? contents : new TextDecoder().decode(contents);

/** A build whose `onLoad` passes what the compiler gives through the transform. */
function transforming(build: Build, replacements: Record<string, string> = {}): Build {
  const activated = activate({});
  if (!activated) return build;
  const root = build.initialOptions.absWorkingDir;
  const definition = (): Definition => activated({ ...TRAITS, root });
  const resolve = resolverOf(build);
  const compiled = new Map<string, string>();

  build.onStart(activated.reset);
  serveApi(build, definition, (file) => compiled.get(file));

  async function transform(
    { path, suffix: query }: Loading,
    loaded: Loaded,
    code: string,
  ): Promise<Loaded> {
    const file = replacements[normalize(path)] ?? path;
    const module = { file, importedAs: path, query, code, prefersModule: true };
    const input = { ...module, resolve, earlierMap: earlierMap(file, code) };
    const { output, inputs } = await runAsync(definition().transform(input));

    const optionsFile = definition().project.file ?? [];
    const watchFiles = inputs.concat(optionsFile, loaded.watchFiles ?? []);
    if (!output) return { ...loaded, watchFiles };
    return { ...loaded, contents: withMap(output, input), watchFiles };
  }

  const afterCompiler =
    (load: OnLoad): OnLoad =>
    async (loading) => {
      const { path, namespace } = loading;
      const loaded = await load(loading);
      // After an error of its own, the compiler gives an empty text.
      if (namespace !== 'file' || !SOURCE_FILE.test(path) || !loaded?.contents?.length) {
        return loaded;
      }

      // A spec that is excluded may still name a module by an alias.
      const code = textOf(loaded.contents);
      if (!isInNodeModules(path)) compiled.set(path, code);
      return definition().project.whyExcluded(path) ? loaded : transform(loading, loaded, code);
    };
  return { ...build, onLoad: (filter, load) => build.onLoad(filter, afterCompiler(load)) };
}

export function joinAngular(file: string, exports: unknown): void {
  const compiler = exports as CompilerModule;
  const { createCompilerPlugin } = compiler;
  // In a release that is built in another way, `expropriate run` and the API say that nothing was transformed.
  if (!createCompilerPlugin) return;

  const version = versionOf(file);
  if (parseInt(version) < FIRST_MAJOR) {
    // This warning says all, so `expropriate run` is to add none.
    reportPlugin();
    return warn(
      unsupportedHost(`it needs Angular ${FIRST_MAJOR} or later, and this is ${version}`),
    );
  }

  compiler.createCompilerPlugin = (options, ...rest) => {
    const plugin = createCompilerPlugin(options, ...rest);
    const setup = (build: Build): void | Promise<void> =>
      plugin.setup(isForTests(build) ? transforming(build, options.fileReplacements) : build);
    return { ...plugin, setup };
  };
}
