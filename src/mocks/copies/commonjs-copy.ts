import { dirname } from 'node:path';
import { cannotCopy } from '../../errors';
import { restubbed, unstubbed } from '../../pipeline/isolation';
import { NodeModule, type LoadedModule } from '../../node/node-module';
import { requireFrom } from '../../node/lookup/resolve';
import { nextId, nodeRegistry } from '../../node/state';
import { WRAPPER_PARAMETERS } from '../../protocol';
import { defineProperty, hasOwn, isObject, keys } from '../../runtime/intrinsics';
import type { ModuleRecord } from '../../runtime/types';
import { commonJsSource, type CommonJsSource } from './commonjs-source';
import { keepCoverageOfCopies } from '../../node/coverage/at-exit';
import { importReal } from './real';
import { pathToFileURL } from 'node:url';
import { reportToWatchMode } from '../../node/capabilities';
import { define } from '../../node/channel/client';
import type { Importer } from '../../node/channel/protocol';

export interface CopySettings {
  /** The file that asked for the copy. It is the copy's `module.parent`. */
  from: string;
  /** Or that module itself, where it is at hand. */
  parent?: NodeJS.Module;
  /** Takes over the copy's `require`. `real` is what Node would have done. */
  require?(specifier: string, real: (specifier: string) => unknown): unknown;
  import?: Importer;
  /** What its `require.main` is, or `true` if it is the entry point itself. */
  main?: NodeJS.Module | boolean;
  /** The names on it shadow the globals, whenever they are put there. */
  scope?: Record<string, unknown>;
  /** Names that shadow the globals from the start. They are variables, so a call of one has no `this`. */
  globals?: Record<string, unknown>;
  ignoreMarks?: boolean;
  replace?: { names: string[]; values: object };
  dependency?: ModuleRecord['dependency'];
  /** Gets the module before its body runs, for the sake of cycles. */
  started?(module: LoadedModule): void;
  mockedImport?: ModuleRecord['mockedImport'];
}

export interface Copy {
  module: LoadedModule;
  record?: ModuleRecord;
  /** Why it has no record. */
  skipped?: string;
}

const hidden = (value: unknown): PropertyDescriptor => ({
  value,
  writable: true,
  configurable: true,
});

const { apply } = Reflect;
const searchPaths = new Map<string, string[]>();

/** A module that no cache and no `children` list refers to, so that it can be collected. */
function createModule(file: string, { from, parent }: CopySettings): LoadedModule {
  const module = new NodeModule(file);
  defineProperty(
    module,
    'parent',
    hidden(parent ?? NodeModule._cache[from] ?? new NodeModule(from)),
  );
  if (!searchPaths.has(file)) searchPaths.set(file, NodeModule._nodeModulePaths(dirname(file)));
  module.paths = [...searchPaths.get(file)!];
  return module;
}

function asEntryPoint(module: LoadedModule): LoadedModule {
  module.id = '.';
  return defineProperty(module, 'parent', hidden(null));
}

/** A `require` like Node's for that file, which loads through `load`. */
export function requireLike(
  file: string,
  load: (specifier: string) => unknown,
  main = process.mainModule,
): NodeJS.Require {
  const { resolve, extensions } = requireFrom(file);
  const copyRequire = function require(specifier: string): unknown {
    return load(specifier);
  } as NodeJS.Require;
  copyRequire.resolve = resolve;
  copyRequire.main = main;
  copyRequire.extensions = extensions;
  copyRequire.cache = NodeModule._cache;
  return copyRequire;
}

function importFrom(file: string): NonNullable<CopySettings['import']> {
  return async (specifier, options) => {
    return importReal(String(specifier), file, options);
  };
}

/** A URL of the copy's own, by which the hooks know an `import()` that it makes from text. */
function urlForImports(file: string, importer: Importer): string {
  const url = `${pathToFileURL(file).href}?expropriate=${nextId()}`;
  nodeRegistry().hooks.importers.set(url, importer);
  define({ modules: [{ url, source: '', evaluatesImports: true }], forget: [] });
  return url;
}

export function sourceToCopy(file: string, fresh = true): CommonJsSource {
  if (file.endsWith('.node')) {
    throw cannotCopy(file, 'a native addon cannot be loaded twice. Require it, or mock it.');
  }
  const source = commonJsSource(file, fresh);
  if (source.isModule()) {
    throw cannotCopy(file, 'it is an ES module. Use await load(specifier, options).');
  }
  return source;
}

/** Runs a new instance of a CommonJS file, in this realm and under its own name. */
export function runCommonJsCopy(
  file: string,
  source: CommonJsSource,
  settings: CopySettings,
): Copy {
  keepCoverageOfCopies();
  reportToWatchMode(file);
  const module = createModule(file, settings);
  const main = settings.main === true ? asEntryPoint(module) : settings.main || undefined;
  if (!source.hasCode) {
    unstubbed(() => module.load(file));
    return { module };
  }
  module.filename = file;
  const real = (specifier: string): unknown => NodeModule.prototype.require.call(module, specifier);
  const intercept = settings.require;
  if (intercept) {
    const load = (specifier: string): unknown =>
      typeof specifier === 'string' ? intercept(specifier, real) : real(specifier);
    defineProperty(module, 'require', hidden(load));
  }

  const { scope, globals = {} } = settings;
  const shadowed = keys(globals).filter((name) => !WRAPPER_PARAMETERS.includes(name));
  const { wrapper, anchorText, skipped, evaluatesImports } = source.copyable({
    ignoreMarks: settings.ignoreMarks,
    replace: settings.replace?.names,
  });
  const run = wrapper({
    scope,
    shadowed,
    url: settings.import && evaluatesImports() ? urlForImports(file, settings.import) : undefined,
  });
  const usual = [
    module.exports,
    requireLike(file, (specifier) => module.require(specifier), main),
    module,
    file,
    dirname(file),
  ];
  const given = WRAPPER_PARAMETERS.map((name, index) =>
    hasOwn(globals, name) ? globals[name] : usual[index],
  );

  const registry = nodeRegistry();
  const outer = registry.running;
  const copy: Copy = { module, skipped };
  let tail: (() => void) | undefined;
  registry.awaitedCopies.set(module, (record) => {
    record.mockedImport = settings.mockedImport;
    record.dependency = settings.dependency ?? (() => undefined);
    copy.record = record;
  });
  if (settings.replace) registry.replacements.set(module, settings.replace.values);
  registry.running = module;
  registry.hooks.loadingCopies++;
  try {
    settings.started?.(module);
    const takeTail = (held: () => void): unknown => (tail = held);
    const all = [
      ...given,
      settings.import ?? importFrom(file),
      takeTail,
      anchorText,
      ...shadowed.map((name) => globals[name]),
    ];
    restubbed(() => apply(run, module.exports, all));
    tail?.();
  } finally {
    registry.replacements.delete(module);
    registry.running = outer;
    registry.hooks.loadingCopies--;
    registry.awaitedCopies.delete(module);
  }
  module.loaded = true;
  if (skipped && isObject(module.exports)) {
    registry.hooks.skippedCopies.set(module.exports, skipped);
  }
  return copy;
}
