// What expropriate/register does in Bun: it adds a plugin that loads the project's sources.
import { withBuiltins } from '../../isolation';
import { addInlineReads } from '../../runtime/registry/extensions';
import { openRegistry } from '../../runtime/registry/open';
import { addEvalFields } from '../../runtime/registry/real-eval';
import type { ModuleRecord } from '../../runtime/registry/records';
import { setRunnerLookup } from '../../runtime/registry/runner';
import { activate } from '../plugin/activate';
import type { HostTraits } from '../plugin/definition';
import { resolveFromCaller, serveApi } from './serve-api';
import { serveDataImports } from './data-imports';
import { load } from './load';
import { serveProbes } from './loaders';
import { loadAfterOtherPlugins } from './plugin-order';
import { bunRunner } from './runner';
import { Bun } from './plugin-api';
import { warn } from '../../config/log';
import { inexactCoverage } from '../../warnings';

/** Bun reads no source map from a plugin and has no comment that hides a line, so its figures count the tail. */
const WHY_INEXACT =
  'Bun counts generated code: one more covered line in each file, and a function for each global in intrusive mode and each import that is a JSX tag.';

const { codeCoverageForFile } = require('bun:jsc') as {
  codeCoverageForFile(file: string, ignoreSourceMap: boolean): string;
};

let hasWarned = false;

/** Bun does not show its flags to a preload. But it has figures for a file that has run only if it measures. */
export function warnIfMeasured(file: string): void {
  if (hasWarned) return;
  try {
    codeCoverageForFile(file, true);
  } catch {
    return;
  }
  hasWarned = true;
  warn(inexactCoverage('this project', WHY_INEXACT));
}

const INSTALLER = 'runtime/install.js';

/** Bun's coverage counts every function in the text that it is given, so we add as few as we can. */
const TRAITS: HostTraits = {
  runner: bunRunner,
  runtime: { module: INSTALLER, commonjs: INSTALLER, publishing: INSTALLER },
  useEval: true,
  readsInline: true,
};

function noteInstance({ id, module }: ModuleRecord, url: string | undefined): void {
  // What `requireActual` loads gets the mock when it imports itself. A trial write finds its own namespace.
  if (module && url?.endsWith('?actual')) module.exports = undefined;
  warnIfMeasured(id);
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
    noteInstance: (record, url) => withBuiltins(() => noteInstance(record, url)),
  });
  Bun.plugin({ name: 'expropriate-api', setup: serveApi });
  Bun.plugin({ name: 'expropriate-probe', setup: serveProbes });
  serveDataImports();
  loadAfterOtherPlugins((path) => load(definition, path));
}
