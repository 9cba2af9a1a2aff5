// What a host gives the mocks, if it can make copies. The mocks decide what each import leads to
// and make the doubles. The host only resolves, reads and runs. hosts/node/copies is the example.
import type { ModuleRecord } from '../runtime/registry/records';
import type { StandingMock } from '../copies/mock/ledger';
import type { MockRoute, Router } from './routes/types';
import type { Attributes, ModuleInfo, Real, Resolution, Target, Via } from './modules';

export interface CopyHost {
  // To resolve a specifier, always as the host itself would, so that its aliases hold.

  resolve(specifier: string, from: string, via: Via, attributes?: Attributes): Resolution;
  /** For what a test wrote, and no module: if the first way fails, the other is tried. */
  resolveEitherWay(specifier: string, from: string, first: Via): Resolution;
  /** How a file that has run loads its own dependencies. */
  viaOf(file: string): Via;
  /** The host's own error for a module that is not there, which `missing()` throws. */
  notFound(specifier: string, importer: string, via: Via): Error;

  // To read a module's outline, after the host's compilers and without running it.

  /** `load` awaits this first. `loadSync` and `mock` cannot. */
  prepare(): Promise<void>;
  inspect(target: Target, via: Via, options?: InspectOptions): ModuleInfo;
  /** While it stays the same, so do the answers of `resolve` and `inspect`. Without it, each load asks anew. */
  revision?(): number;
  /** What the shared instance has required so far, for a file whose text does not name it all. */
  requiredBy(file: string): Target[];

  // To give the shared instance.

  /** The exports that the test itself would get, but past any `mock()`. */
  requireShared(id: string): unknown;
  /** The project modules that have run, and that an import would give now. */
  sharedModules(): SharedModule[];

  // To run a copy with its imports routed.

  /** Throws if `loadSync` cannot copy this module. It also notices an edited file. */
  assertCanCopySync(target: Target): void;
  createCopies(router: Router): Copies;
  /** Gives a `mock()` to the host's own `require` and `import`, until the result is called. */
  intercept(mock: StandingMock): () => void;
}

export interface SharedModule {
  file: string;
  /** What it imported as it loaded, each with the id that this resolves to. */
  holds: [specifier: string, id: string | undefined][];
  /** False once an import would give a new instance. */
  isCurrent(): boolean;
}

export interface InspectOptions {
  /** Checks that the file has not changed since it was last read. */
  fresh?: boolean;
  /** See `ModuleInfo`. */
  replaced?: string[];
}

/** The copies of one `load`. Each module is copied once, however often it is asked for. */
export interface Copies {
  /** Runs the copy of the root, which is an ES module, and gives its namespace. */
  importRoot(): Promise<object>;
  /** What the tail of a copy registered, once that has run. */
  recordOf(info: ModuleInfo): ModuleRecord | undefined;
  /** Runs a copy at once, and gives what `require` would. */
  require(info: ModuleInfo): unknown;
  /** Gives the namespace of a copy or of the shared instance. It is boxed, as it may export `then`. */
  importReal(real: Real): Promise<{ namespace: Record<string, unknown> }>;
  /** Runs the module of a mock, as a copy's import of it would. */
  importMock(route: MockRoute): Promise<void>;
}
