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
import { warnIfMeasured } from './coverage';
import { serveDataImports } from './data-imports';
import { load } from './load';
import { serveProbes } from './loaders';
import { loadAfterOtherPlugins } from './plugin-order';
import { bunRunner } from './runner';
import { Bun } from './plugin-api';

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
