// Runs a new instance of a CommonJS file, in this realm and under its own name.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { restubbed, unstubbed } from '../../../../isolation';
import { createAttachment } from '../../../../mocks/attachment';
import { once } from '../../../../shared/once';
import { WRAPPER_PARAMETERS } from '../../../../protocol';
import { hasOwn, isObject, keys } from '../../../../runtime/intrinsics';
import { awaitCopy, isCopy, stopAwaitingCopy } from '../../../../runtime/registry/copies';
import { noteExportsApart, setRunningModule } from '../../../../runtime/registry/modules';
import type { CopyLinks, ModuleRecord } from '../../../../runtime/registry/records';
import { reportToWatchMode } from '../../capabilities';
import { define } from '../../channel/client';
import type { Importer } from '../../channel/protocol';
import { keepCoverageOfCopies } from '../../coverage/at-exit';
import type { LoadedModule } from '../../node-module';
import { leaveImporter, nextId } from '../../thread/generated';
import { beginLoadingCopy, endLoadingCopy, noteReasonOfCopy } from '../../thread/loading';
import { importShared } from '../shared';
import type { Copyable } from './copyable';
import {
  createModule,
  makeEntryPoint,
  moduleOf,
  requireLike,
  takeOverRequire,
  type RequireHandler,
} from './module';
import type { CommonJsSource } from './source';

export interface CopySettings {
  /** The file that asked for the copy. It is the copy's `module.parent`. */
  from: string;
  /** Or that module itself, where it is at hand. */
  parent?: NodeJS.Module;
  /** The copy is the entry point. */
  isMain?: boolean;
  /** Or else its `require.main`, if that is not the process's. */
  mainModule?: NodeJS.Module;
  /** These take over the copy's `require` and `import()`. */
  require?: RequireHandler;
  import?: Importer;
  /** The names on it shadow the globals, whenever they are put there. */
  scope?: Record<string, unknown>;
  /** Names that shadow the globals from the start. They are variables, so a call of one has no `this`. */
  globals?: Record<string, unknown>;
  ignoreMarks?: boolean;
  replace?: { names: string[]; values: object };
  /** By default it leads to no other copy, and each of its imports can be written. */
  links?: CopyLinks;
  /** Gets the module before its body runs, for the sake of cycles. */
  onStart?(module: LoadedModule): void;
}

export interface Copy {
  module: LoadedModule;
  record?: ModuleRecord;
  /** Why it has no record. */
  skipped?: string;
}

const { apply } = Reflect;

const STANDALONE: CopyLinks = {
  dependency: () => undefined,
  sourceOfImport: () => ({ kind: 'own-variable' }),
};

/** A CommonJS copy is then collected as soon as the test has dropped it. */
const letCopiesGo = once((): void =>
  noteExportsApart(createAttachment, (record) => isCopy(record) && !record.isModule),
);

/** A URL of the copy's own, by which the hooks know an `import()` that it makes from text. */
function urlForImports(file: string, importer: Importer): string {
  const url = `${pathToFileURL(file).href}?expropriate=${nextId()}`;
  leaveImporter(url, importer);
  define({ modules: [{ url, source: '', evaluatesImports: true }], forget: [] });
  return url;
}

/** Node's five arguments, any of which `globals` may replace. */
function wrapperArguments(module: LoadedModule, settings: CopySettings): unknown[] {
  const { isMain, mainModule, globals = {} } = settings;
  const file = module.filename;
  const load = (specifier: string): unknown => module.require(specifier);
  const copyRequire = requireLike(file, load, isMain ? module : mainModule);

  const usual = [module.exports, copyRequire, module, file, dirname(file)];
  return WRAPPER_PARAMETERS.map((name, index) =>
    hasOwn(globals, name) ? globals[name] : usual[index],
  );
}

/** Compiles the body, and gives a function that runs it and then its tail. */
function prepareBody(module: LoadedModule, copyable: Copyable, settings: CopySettings): () => void {
  const { scope, globals = {} } = settings;
  const file = module.filename;
  const shadowed = keys(globals).filter((name) => !WRAPPER_PARAMETERS.includes(name));

  let url: string | undefined;
  if (settings.import && copyable.evaluatesImports()) url = urlForImports(file, settings.import);
  const wrapper = copyable.wrapper({ scope, shadowed, url });

  const importPlainly: Importer = async (specifier, options) =>
    importShared(String(specifier), file, options);
  // A file that had to keep its length has no tail, and hands one over as it runs.
  let heldTail: (() => void) | undefined;
  const holdTail = (tail: () => void): unknown => (heldTail = tail);

  const args = [
    ...wrapperArguments(module, settings),
    settings.import ?? importPlainly,
    holdTail,
    copyable.anchorText,
    ...shadowed.map((name) => globals[name]),
  ];
  return () => {
    restubbed(() => apply(wrapper, module.exports, args));
    heldTail?.();
  };
}

/** Gives the record that its tail registered, if it has a tail. */
function runBody(
  module: LoadedModule,
  body: () => void,
  { links = STANDALONE, replace, onStart }: CopySettings,
): ModuleRecord | undefined {
  let record: ModuleRecord | undefined;
  letCopiesGo();
  awaitCopy(module, { links, replacements: replace?.values, onRecord: (made) => (record = made) });
  const outer = setRunningModule(module);
  beginLoadingCopy();
  try {
    onStart?.(module);
    body();
    return record;
  } finally {
    endLoadingCopy();
    setRunningModule(outer);
    stopAwaitingCopy(module);
  }
}

export function runCommonJsCopy(
  file: string,
  source: CommonJsSource,
  settings: CopySettings,
): Copy {
  const { from, ignoreMarks, replace } = settings;
  keepCoverageOfCopies();
  reportToWatchMode(file);

  const parent = settings.parent ?? moduleOf(from);
  const module = createModule(file, parent);
  if (settings.isMain) makeEntryPoint(module);

  const copyable = source.copyable({ ignoreMarks, replace: replace?.names });
  if (!copyable) {
    // It is data, of which its own handler makes a new value.
    unstubbed(() => module.load(file));
    return { module };
  }

  module.filename = file;
  if (settings.require) takeOverRequire(module, settings.require);
  const record = runBody(module, prepareBody(module, copyable, settings), settings);
  module.loaded = true;

  const { skipped } = copyable;
  if (skipped && isObject(module.exports)) noteReasonOfCopy(module.exports, skipped);
  return { module, record, skipped };
}
