// What a host gives, if it can make copies. These are mechanisms alone: every rule stands in this
// folder, and is the same in each host. hosts/node/copies is the example.
import type { ModuleHost } from '../mocks/host';
import type { Attributes, ModuleInfo, Request, Via } from '../mocks/modules';
import type { Receiver, Router, Shape } from '../mocks/routes/types';
import type { Steps } from '../pipeline/steps';
import type { AwaitedCopy } from '../runtime/registry/copies';
import type { ModuleRecord } from '../runtime/registry/records';
import type { Loose } from '../types';
import type { CommonJsCopy, CommonJsInstance, Variables } from './commonjs';
import type { History, ImportEdge, MockRule } from './mock/ledger';

export interface Host extends ModuleHost {
  /** How a file that has run loads its own dependencies. */
  viaOf(file: string): Via;
  /** `load` awaits this first. `loadSync` and `mock` cannot. */
  prepare(): Promise<void>;
  /** Its own `require` for a file. */
  requireFrom(file: string): NodeJS.Require;
  /** Its own `Function`. */
  makeFunction(...parts: string[]): (...args: unknown[]) => object;
  /** A new instance of a CommonJS or a JSON file, which has not run yet. */
  prepareCommonJs(load: Load, info: ModuleInfo): CommonJsCopy;
  /** Called when a load first needs an ES module. `Module` is whatever the host makes of one. */
  createLinker(load: Load, imports: Imports<Loose>): Linker<Loose>;
  /** Why its linker has no `require`, if it has none. */
  whyNoRequiredEsCopy?: string;
  /** Called with each `mock()`. Vitest has two: its own, and one for the packages that it leaves to Node. */
  loaders(): Loader[];
  /** Whether this is the instance that an import would give now. */
  isCurrent(record: ModuleRecord): boolean;
}

// One `load`.

export type Namespace = Record<string, unknown>;

/** A namespace travels in a box, since a promise would call its export `then`. */
export interface Imported {
  namespace: Namespace;
}

/** The `import()` of a copy. */
export type Importer = (specifier: unknown, options?: ImportCallOptions) => Promise<unknown>;

/** What a host may ask while it runs the copies of one `load`. */
export interface Load {
  readonly router: Router;
  /** All that shadows a global in one copy. */
  globalsOf(info: ModuleInfo): Variables;
  /** Those, and Node's five variables with a `require` that keeps to the mocks. */
  variablesOf(info: ModuleInfo, instance: CommonJsInstance): Variables;
  importFrom(importer: ModuleInfo, specifier: string): Promise<Imported>;
  importerOf(info: ModuleInfo): Importer;
  /** What the registry is to be told before an ES copy runs. */
  awaitedCopyOf(info: ModuleInfo): AwaitedCopy;
}

/** Links the module that `find` gives, runs it, and gives its namespace. */
export type Run<Module> = (find: Steps<Module>) => Promise<Imported>;

/** Where the imports of a copy lead. */
export interface Imports<Module> {
  /** For an `import` declaration. Under `require`, nothing can be awaited. */
  follow(importer: ModuleInfo, specifier: string, options: { canAwait: boolean }): Steps<Module>;
  /** For an `import()`. It gives what `run` gave, unless a mock needs another namespace. */
  dynamic(importer: ModuleInfo, call: DynamicImport, run: Run<Module>): Promise<Imported>;
}

export interface DynamicImport {
  specifier: string;
  attributes?: Attributes;
}

export interface GeneratedMock<Module> {
  shape: Shape;
  /** The module that it stands on, which is its one import. */
  real?: { info: ModuleInfo; module(): Module };
  /** To be called when it runs. */
  fill(receiver: Receiver): void;
}

/** Makes the ES modules of one load. It is asked for each only once, and decides when each runs. */
export interface Linker<Module> {
  /** It follows the copy's imports later, since a cycle must find this very module. */
  copy(info: ModuleInfo): Module;
  mock(mock: GeneratedMock<Module>): Module;
  /** What the host makes of CommonJS for an import. */
  commonJs(exports: () => unknown, names: string[]): Module;
  /** It must be given those `names`, and cannot take them from the exports. */
  needsNamesAhead?: true;
  /** What the host itself gives to that import. */
  shared(request: Request): Module;
  /** The shared instance, even while `mock()` has it replaced. */
  real(info: ModuleInfo): Module;
  run: Run<Module>;
  /** An `import()`, by way of `Imports.dynamic`. */
  import(importer: ModuleInfo, specifier: string, options?: ImportCallOptions): Promise<Imported>;
  /** Runs a copy at once, and gives what `require` would. */
  require?(copy: Module): unknown;
}

// `mock()`.

/** A loader's own object for a module. That of CommonJS has these two. */
export interface Instance {
  loaded?: boolean;
  exports?: unknown;
}

/** Whoever keeps the shared instances. */
export interface Loader {
  /** Passes each `require` and each import to the interceptor, until the result is called. */
  intercept(interceptor: Interceptor): () => void;
  /** For imports that are resolved on another thread, which cannot ask and must be told. */
  announce?(mock: StandingMock): Announced | undefined;
  instances(): [file: string, instance: Instance][];
  /** Who imported what before any mock began, as far as it can tell. */
  earlierImports(): ImportEdge[];
  /** The next import of each runs it again. */
  forget(files: Set<string>): void;
}

/** The file that called `mock()` gets a module of its own, since its import is no use of the mock. */
export type Fill = (receiver: Receiver, importer: { isForTest: boolean }) => void;

export interface StandingMock extends MockRule {
  /** To be called when one of its ES modules runs. */
  fill?: Fill;
}

export interface Announced {
  /** Ends the mock there. */
  end(): History;
  forget(files: Set<string>): void;
}

export interface Interceptor {
  /** Gives the exports of a mock, or else those of `real`. */
  require(specifier: string, importer: Requirer, real: () => unknown): unknown;
  /** It gives nothing for an import that is left to the loader. */
  import(request: Request): ImportedMock | undefined;
}

interface Requirer {
  file: string;
  module: Instance | undefined;
}

/** The ES module of a mock. Importers that get the same object must get the same module. */
export interface ImportedMock {
  shape: Shape;
  /** The module that it stands on, and a file from which to import that. */
  real?: { url: string; importer: string };
  fill(receiver: Receiver): void;
}
