// What expropriate/register does in Bun: it adds a plugin that loads the project's sources.
import { withBuiltins } from '../../isolation';
import { addInlineReads } from '../../runtime/registry/inline-reads';
import { openRegistry } from '../../runtime/registry/open';
import { addEvalFields } from '../../runtime/registry/real-eval';
import { setRunnerLookup } from '../../runtime/registry/runner';
import { activate } from '../plugin/activate';
import type { Definition, HostTraits } from '../plugin/definition';
import { resolveFromCaller, serveApi } from './callers';
import { warnIfMeasured } from './coverage';
import { load, SOURCE_PATH } from './load';
import { bunRunner } from './runner';
import { Bun, type Loaded } from './types';

const INSTALLER = 'runtime/install.js';

/** Bun's coverage counts every function in the text that it is given, so we add as few as we can. */
const TRAITS: HostTraits = {
  runner: bunRunner,
  runtime: { module: INSTALLER, commonjs: INSTALLER, publishing: INSTALLER },
  useEval: true,
  readsInline: true,
};

function addLoader(loadPath: (path: string) => Loaded | undefined): void {
  Bun.plugin({
    name: 'expropriate',
    setup: (build) =>
      build.onLoad({ filter: SOURCE_PATH, namespace: 'file' }, ({ path }) => loadPath(path)),
  });
}

/**
 * The first plugin that answers for a file has it, and the user's own must keep theirs. So once the
 * preloads have added all plugins, and the entry point loads, ours moves to the end.
 */
function loadAfterOtherPlugins(definition: Definition): void {
  let hasMoved = false;
  addLoader((path) => {
    if (hasMoved) return undefined;
    if (path === Bun.main) {
      hasMoved = true;
      addLoader((later) => load(definition, later));
    }
    return load(definition, path);
  });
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
    noteInstance: ({ id }) => withBuiltins(() => warnIfMeasured(id)),
  });
  Bun.plugin({ name: 'expropriate-api', setup: serveApi });
  loadAfterOtherPlugins(definition);
}
