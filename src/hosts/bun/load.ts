// One file that Bun is about to load, through the pipeline.
import { dirname, extname } from 'node:path';
import { readText } from '../../config/files';
import { unstubbed } from '../../isolation';
import { runSync } from '../../pipeline/steps';
import type { Definition } from '../plugin/definition';
import { Bun, type Loaded } from './types';
import { isForWatcher, watch } from './watch';

/** The path that Bun gives has the import's query. */
export const SOURCE_PATH = /\.(?:[cm]?[jt]s|[jt]sx)(\?.*)?$/;

/** Bun finds an inline snapshot by its column, and follows no map of ours. So nothing may move in these. */
const TEST_FILE = /[._](?:test|spec)\.\w+$/;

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

function transformed(definition: Definition, path: string): Loaded | undefined {
  const [, query = ''] = SOURCE_PATH.exec(path) ?? [];
  const file = path.slice(0, path.length - query.length);
  if (isForWatcher(query) || definition.project.whyExcluded(file)) return undefined;
  const code = readText(file);
  if (code === undefined) return undefined;

  const input = { file, query, code, resolve, keepsImports: TEST_FILE.test(file) };
  const { output } = runSync(definition.transform(input));
  if (!output) return undefined;

  watch(file);
  return { contents: output.code, loader: LOADERS[extname(file)] };
}

/** It gives nothing for a file that Bun is to load by itself. It runs among the tests, and their stubs. */
export const load = (definition: Definition, path: string): Loaded | undefined =>
  unstubbed(() => transformed(definition, path));
