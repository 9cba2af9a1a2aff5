// The one object of a realm through which generated code, the hooks and the API find each other.
// One build may be loaded several times, and they all share it. Another build is refused.
//
// Each group of fields has one owner in this folder, and other code calls the owner's functions.
// Whatever generated code leads to runs under a test's stubs: it may call no method that a test can
// stub, nor spread an array.
import { BUILD_ID } from '../../shared/build';
import { REGISTRY_NAME, type Access, type Circumstances, type MemberAccess } from '../../protocol';
import type { Cells, Undo } from '../cells/types';
import type { LooseMap } from '../hardened';
import type { RunnerLookup } from '../host';
import type { ClassRecord, CommonJsModule, ModuleRecord } from './records';

/** The modules that share one exports object, newest first. */
export interface Exporters {
  record: ModuleRecord;
  earlier?: Exporters;
}

/** A WeakMap, or a table of the host's in its place. */
export interface ExportsTable {
  get(exports: object): Exporters | undefined;
  set(exports: object, exporters: Exporters): unknown;
}

export interface Registry {
  // Owned by modules.ts.
  byId: LooseMap<ModuleRecord>;
  byExports: ExportsTable;
  /** It keeps a record alive for as long as its loader keeps the module. */
  byModule: WeakMap<object, ModuleRecord>;
  /** The ES modules whose importers may get a namespace that they do not know. */
  unnamed: ModuleRecord[];
  running?: CommonJsModule;

  // Owned by classes.ts.
  /** By class, and by prototype. */
  classes: WeakMap<object, ClassRecord>;
  memberCells: WeakMap<object, Cells>;
  members(id: string, owner: { prototype: object }, facts: string, access: MemberAccess): void;

  // Owned by copies.ts. A copy is known by its URL, or by its `module` object.
  awaitedCopies: Map<unknown, (record: ModuleRecord) => void>;
  /** The values of the option `replace`, which the copy reads as it starts. */
  replacements: Map<unknown, object>;
  /** By their exports, why copies are out of reach. */
  skippedCopies?: WeakMap<object, string>;

  // Owned by runner.ts.
  runner?: string;
  /** The files that aliases lead to, as a runner's plugin saw them. */
  aliases: Map<string, string>;
  runsIn(runner: string): void;
  lookup?: RunnerLookup;

  // Owned by extensions.ts.
  publish?(record: ModuleRecord): void;
  expose?(globalName: string): void;
  hooks?: object;
  mocks?: object;
  values?: unknown[];
  afterWrite?(): void;
  pick?(box: [unknown] | undefined, live: unknown): unknown;

  // Owned by real-eval.ts. Between these two calls, the global `eval` is the real one.
  lendEval?(): void;
  returnEval?<T>(made: T): T;

  // Owned by open.ts, which also gives the others their first values.
  realm: object;
  build: string;
  /** The changes that are in force, each as the function that takes it back. `restoreAll` calls them. */
  journal: Set<Undo>;
  /** The real one, for our files that load after a test has replaced the global. A page has none. */
  process?: NodeJS.Process;
  esm(
    id: string,
    namespace: object | undefined,
    facts: string,
    access: Access,
    circumstances?: Circumstances,
  ): void;
  cjs(
    id: string,
    module: CommonJsModule | undefined,
    facts: string,
    access: Access,
    publishes: boolean,
  ): void;
  nameDefault(value: object): void;
  notRun(): unknown;
}

export const realm = globalThis as { [REGISTRY_NAME]?: Registry; eval: unknown };

/** It stands apart from errors.ts, which a process with a warm cache never loads. */
function twoBuilds(first = '0.1.0'): Error {
  const message = `Two builds of expropriate are loaded: ${first}, and then ${BUILD_ID}. Keep one. 'npm ls expropriate' shows who installs each, and a global command or an old bundle counts too.`;
  return Object.assign(new Error(message), { code: 'ERR_EXPROPRIATE_TWO_BUILDS' });
}

/** Once found it is kept, since a test may clear the globals. */
let known: Registry | undefined;

export function findRegistry(): Registry | undefined {
  if (known) return known;
  const found = realm[REGISTRY_NAME];
  // A runner's sandbox may start with the globals of the outer realm, whose modules are not its own.
  if (found?.realm !== realm) return undefined;
  if (found.build !== BUILD_ID) throw twoBuilds(found.build);

  known = found;
  return known;
}

/** The registry, for code that runs only once `openRegistry` has. */
export const registry = (): Registry => findRegistry() as Registry;
