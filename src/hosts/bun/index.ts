// What expropriate/register does in Bun: it adds a plugin that loads the project's sources.
import { dirname, extname } from 'node:path';
import { readText } from '../../config/files';
import { runSync } from '../../pipeline/steps';
import { addInlineReads } from '../../runtime/registry/inline-reads';
import { openRegistry } from '../../runtime/registry/open';
import { addEvalFields } from '../../runtime/registry/real-eval';
import { setRunnerLookup } from '../../runtime/registry/runner';
import { activate } from '../plugin/activate';
import type { Definition, HostTraits } from '../plugin/definition';
import { resolveFromCaller, serveApi } from './callers';
import { warnIfMeasured } from './coverage';
import { bunRunner } from './runner';
import { Bun, type Loaded } from './types';

const INSTALLER = 'runtime/install.js';

/** Bun's coverage counts every function in the text that it is given, so we add none. */
const TRAITS: HostTraits = {
  runner: bunRunner,
  runtime: { module: INSTALLER, commonjs: INSTALLER, publishing: INSTALLER },
  useEval: true,
  readsInline: true,
};

/** The path that Bun gives has the import's query. */
const SOURCE_PATH = /\.(?:[cm]?[jt]s|[jt]sx)(\?.*)?$/;

/** A plugin must name the loader. These are Bun's own choices, which allow JSX in a `.js` file. */
const LOADERS: Record<string, string> = {
  '.js': 'jsx',
  '.jsx': 'jsx',
  '.mjs': 'js',
  '.cjs': 'js',
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
};

const resolve = (specifier: string, from: string): string =>
  Bun.resolveSync(specifier, dirname(from));

/** It gives nothing for a file that Bun is to load by itself. */
function load(definition: Definition, path: string): Loaded | undefined {
  const [, query = ''] = SOURCE_PATH.exec(path) ?? [];
  const file = path.slice(0, path.length - query.length);
  const code = definition.project.whyExcluded(file) ? undefined : readText(file);
  if (code === undefined) return undefined;

  const { output } = runSync(definition.transform({ file, query, code, resolve }));
  return output && { contents: output.code, loader: LOADERS[extname(file)] };
}

export function register(): void {
  const definition = activate({})?.(TRAITS);
  if (!definition) return;

  openRegistry();
  addEvalFields();
  addInlineReads();
  setRunnerLookup({
    resolve: resolveFromCaller,
    currentInstance: (last) => last,
    noteInstance: ({ id }) => warnIfMeasured(id),
  });
  Bun.plugin({
    name: 'expropriate',
    setup(build) {
      serveApi(build);
      build.onLoad({ filter: SOURCE_PATH, namespace: 'file' }, ({ path }) =>
        load(definition, path),
      );
    },
  });
}
