// A new instance of a CommonJS file, in this realm and under its own name. It is a call of a function
// that was compiled once.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  defineHidden,
  requireLike,
  type CommonJsCopy,
  type Variables,
} from '../../../../copies/commonjs';
import type { Importer } from '../../../../copies/host';
import { restubbed, unstubbed } from '../../../../isolation/levels';
import { createAttachment } from '../../../../mocks/attachment';
import { WRAPPER_PARAMETERS } from '../../../../protocol';
import { isObject, keys } from '../../../../runtime/intrinsics';
import { isCopy, noteReasonOfCopy } from '../../../../runtime/registry/copies';
import { noteExportsApart, setRunningModule } from '../../../../runtime/registry/modules';
import { once } from '../../../../shared/once';
import { reportToWatchMode } from '../../capabilities';
import { define } from '../../channel/client';
import { keepCoverageOfCopies } from '../../coverage/at-exit';
import { requireFrom } from '../../lookup/resolve';
import { NodeModule, type LoadedModule } from '../../internals';
import { leaveImporter, nextId } from '../../thread/generated';
import { beginLoadingCopy, endLoadingCopy } from '../../thread/loading';
import { importShared } from '../shared';
import type { Copyable, Variant } from './copyable';
import type { CommonJsSource } from './source';

interface Settings extends Variant {
  /** The file that asked for the copy. It is the copy's `module.parent`. */
  from: string;
  /** Or that module itself, where it is at hand. */
  parent?: NodeJS.Module;
  /** It takes over the copy's `import()`. */
  import?: Importer;
  /** The names on it shadow the globals, whenever they are put there. */
  scope?: Variables;
}

export interface NodeCopy extends CommonJsCopy {
  module: LoadedModule;
  /** Why it will have no record. */
  skipped?: string;
}

const { apply } = Reflect;

const searchPaths = new Map<string, string[]>();
const standIns = new Map<string, NodeJS.Module>();

/** A CommonJS copy is then collected as soon as the test has dropped it. */
const letCopiesGo = once((): void =>
  noteExportsApart(createAttachment, (record) => isCopy(record) && !record.isModule),
);

/** The `module` of a file, or one that stands for it, as for an ES module. */
function moduleOf(file: string): NodeJS.Module {
  const module = NodeModule._cache[file] ?? standIns.get(file);
  if (module) return module;

  const standIn = new NodeModule(file);
  standIns.set(file, standIn);
  return standIn;
}

/** A module that no cache and no `children` list refers to, so that it can be collected. */
function createModule(file: string, parent: NodeJS.Module): LoadedModule {
  const module = new NodeModule(file);
  defineHidden(module, 'parent', parent);

  const paths = searchPaths.get(file) ?? NodeModule._nodeModulePaths(dirname(file));
  searchPaths.set(file, paths);
  module.paths = [...paths];
  return module;
}

/** A URL of the copy's own, by which the hooks know an `import()` that it makes from text. */
function urlForImports(file: string, importer: Importer): string {
  const url = `${pathToFileURL(file).href}?expropriate=${nextId()}`;
  leaveImporter(url, importer);
  define({ modules: [{ url, source: '', evaluatesImports: true }], forget: [] });
  return url;
}

/** Compiles the body, and gives a function that runs it and then its tail. */
function compileBody(
  module: LoadedModule,
  copyable: Copyable,
  variables: Variables,
  settings: Settings,
): () => void {
  const file = module.filename;
  const shadowed = keys(variables).filter((name) => !WRAPPER_PARAMETERS.includes(name));

  let url: string | undefined;
  if (settings.import && copyable.evaluatesImports()) url = urlForImports(file, settings.import);
  const wrapper = copyable.wrapper({ scope: settings.scope, shadowed, url });

  const importPlainly: Importer = async (specifier, options) =>
    importShared(String(specifier), file, options);
  // A file that had to keep its length has no tail, and hands one over as it runs.
  let heldTail: (() => void) | undefined;
  const holdTail = (tail: () => void): unknown => (heldTail = tail);

  const args = [
    ...WRAPPER_PARAMETERS.map((name) => variables[name]),
    settings.import ?? importPlainly,
    holdTail,
    copyable.anchorText,
    ...shadowed.map((name) => variables[name]),
  ];
  return () => {
    restubbed(() => apply(wrapper, module.exports, args));
    heldTail?.();
  };
}

function runBody(module: LoadedModule, body: () => void): void {
  letCopiesGo();
  const outer = setRunningModule(module);
  beginLoadingCopy();
  try {
    body();
  } finally {
    endLoadingCopy();
    setRunningModule(outer);
  }
}

export function prepareCopy(file: string, source: CommonJsSource, settings: Settings): NodeCopy {
  keepCoverageOfCopies();
  reportToWatchMode(file);

  const module = createModule(file, settings.parent ?? moduleOf(settings.from));
  const require = requireLike(requireFrom(file), (specifier) =>
    NodeModule.prototype.require.call(module, specifier),
  );
  require.main = process.mainModule;

  const copyable = source.copyable({
    ignoreMarks: settings.ignoreMarks,
    replace: settings.replace,
  });
  const skipped = copyable?.skipped;

  function run(variables: Variables): void {
    // It is data, of which its own handler makes a new value.
    if (!copyable) return unstubbed(() => module.load(file));

    module.filename = file;
    runBody(module, compileBody(module, copyable, variables, settings));
    if (skipped && isObject(module.exports)) noteReasonOfCopy(module.exports, skipped);
  }
  return { module, require, file, run, skipped };
}
