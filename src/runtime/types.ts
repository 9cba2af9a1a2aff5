import type { Access, BindingFacts, MemberAccess, Runner } from '../protocol';
import type { Warning } from '../warnings';
import type { LooseMap } from './hardened';

export type Undo = () => void;

/** One write to a cell that is still in force. */
export interface Layer {
  /** Made by `replace`, so its owner holds an undo for it. */
  scoped: boolean;
  restore: Undo;
  undo: Undo;
}

/** A write that a spy library made, and will take back by writing what it found. */
export interface Spy {
  value: unknown;
  found: unknown;
  /** A library restores in the way that it wrote. */
  how: 'define' | 'assign';
  layer: Layer;
  /** It may only have given the stub before it another value, and then no restore will come. */
  mayBeRewrite: boolean;
}

/** One binding or private member. */
export interface Cell {
  facts: BindingFacts;
  /** The module or class, as messages name it. */
  owner: string;
  read(): unknown;
  /** Throws if it cannot be written. */
  write(value: unknown): Undo;
  layers: Layer[];
  /** Those that their library has not restored yet, even if an undo has. */
  spies?: Spy[];
}

export type Cells = Map<string, Cell>;

export interface CommonJsModule {
  exports: unknown;
}

export interface ModuleRecord {
  /** A path, or the URL of an ES module. */
  id: string;
  facts: string;
  access: Access;
  /** For an ES module, `exports` is its namespace. */
  module?: CommonJsModule;
  isModule?: true;
  cells?: Cells;
  /** Its exports that go by another name than a binding's, or that come from another module. */
  exportCells?: Cell[];
  /** Set on a copy: the copy that a specifier leads to, if it leads to one. */
  dependency?(specifier: string): ModuleRecord | undefined;
  /** Set on a copy. For a mocked import it gives a setter, or `true` if the slot can be written. */
  mockedImport?(facts: BindingFacts): ((value: unknown) => void) | true | undefined;
}

export interface ClassRecord {
  id: string;
  owner: object;
  facts: string;
  access: MemberAccess;
}

/** The modules that share one exports object, newest first. */
export interface Exporters {
  record: ModuleRecord;
  earlier?: Exporters;
}

/** Shared by every entry point and every installed copy, so it holds data and little code. */
export interface Registry {
  realm: object;
  byId: LooseMap<ModuleRecord>;
  byExports: WeakMap<object, Exporters>;
  noteExports(exports: object, record: ModuleRecord): void;
  /** The values of the option `replace`, by the same keys as `awaitedCopies`. */
  replacements: Map<unknown, object>;
  /** By class, and by prototype. */
  classes: WeakMap<object, ClassRecord>;
  memberCells: WeakMap<object, Cells>;
  /** What `restoreAll` calls, oldest first. */
  journal: Set<Undo>;
  /** Copies about to run, by URL or module object. Such a module is not the shared instance. */
  awaitedCopies: Map<unknown, (record: ModuleRecord) => void>;
  /** The ES modules that could not learn their namespace, until one is matched to them. */
  unnamed: ModuleRecord[];
  /** Set once a runner's plugin has transformed a module. */
  runner?: Runner;
  /** What the runner's aliases lead to, as its plugin saw them or by its own resolver. */
  aliases: Map<string, string>;
  resolveInRunner?(specifier: string): string;
  /** The CommonJS module whose body is running, for a file that hides the name `module`. */
  running?: CommonJsModule;
  /** Set by publish.ts, which a bundle holds only if a CommonJS module in it publishes a name. */
  publish?(record: ModuleRecord): void;

  // Called by generated code.
  esm(id: string, namespace: object | undefined, facts: string, access: Access): void;
  cjs(
    id: string,
    module: CommonJsModule | undefined,
    facts: string,
    access: Access,
    publishes: boolean,
  ): void;
  members(id: string, owner: { prototype: object }, facts: string, access: MemberAccess): void;
  nameDefault(value: object): void;
  /** Between these two, the global `eval` is the real one. */
  lendEval(): void;
  returnEval<T>(made: T): T;
  runsIn(runner: Runner, require?: { resolve?(specifier: string): string }): void;
  expose?(globalName: string): void;
  /** Stands for the accessor of a function that has not run. It returns itself. */
  notRun(): unknown;
}

/** A module that was found. It has no record if it is out of reach. */
export interface Found {
  id: string;
  record?: ModuleRecord;
}

/** What the API needs from the platform that it runs on. */
export interface Host {
  isOn(): boolean;
  warn(warning: Warning): void;
  /** The ids under which the module that the caller names may be registered. */
  resolve(specifier: string): string[];
  /** What two spellings of one import have in common, where the platform can resolve them. */
  identify?(specifier: string, importer: string): string | undefined;
  /** The ids under which what a module imports may be registered. */
  dependencyIds(specifier: string, importer: string): string[];
  /** Looks for a value that the registry does not know among the platform's own modules. */
  find?(value: object): Found | undefined;
  /** The error for a module with no record, given its id or else its value. */
  outOfReach(id: string | undefined, value?: object): Error;
}
