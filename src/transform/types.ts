import type { BindingFacts } from '../protocol';
import type { Warning } from '../warnings';
import type { Node } from './parse/ast';

export type ModuleFormat = 'module' | 'commonjs';
export type Unmarked = 'open' | 'all' | 'none';

export interface Dialect {
  typescript?: boolean;
  jsx?: boolean;
}

/**
 * Loads a package that the project has installed, or gives nothing. With several names, each is looked
 * up from the package before it.
 */
export type FindPackage = (...way: string[]) => unknown;

/** The names by which a runner finds the calls that it hoists. A file that has one keeps its imports. */
export interface Hoisting {
  objects: string[];
  modules: string[];
}

export interface TransformInput {
  file: string;
  /** The text that is about to run. */
  code: string;
  dialect?: Dialect;
  /** `code` is a Vue or Svelte file as it is on disk, which only the command reads. */
  isComponentText?: boolean;
  /** Detected as Node does when it is left out. */
  format?: ModuleFormat;
  /** What the user wrote, when a compiler made `code` from it. Marks and names come from here. */
  source?: { text: string; file: string };
  /** For the parsers that a project brings with it: Vue's, Svelte's and Flow's. */
  findPackage?: FindPackage;
  unmarked?: Unmarked;
  prefix?: string;
  intrusive?: boolean;
  /** The host rewrites every import anyway, so imports can be replaced with no mark. */
  unlocksImports?: Hoisting;
  /** Names that the host's compiler must find as they are written, each with why it cannot be replaced. */
  pinned?: Map<string, string>;
  /** The host chooses the modules of a build by the values of constants. */
  foldsConstants?: boolean;
  /** The host gives importers the first value of `export default function f`, and not the variable. */
  copiesDefault?: boolean;
  /** A file with neither ESM's syntax nor CommonJS's names is an ES module. */
  prefersModule?: boolean;
  /** Opens everything, `require` and `__dirname` too, and publishes nothing, whatever the file says. */
  ignoreMarks?: boolean;
  /** Real exports that arrive through `export *`, which a published name must not hide. */
  starExports?: string[];
  /** Asks for the outline. An ES module that has `export *` gets one unasked. */
  wantsOutline?: boolean;
  /** Makes accessors with a direct `eval`, so that V8 does not count them as the file's functions. */
  useEval?: boolean;
  /** Keeps the two long texts out of the tail. The host hands them over: see `TextsApart`. */
  setsTextsApart?: boolean;
  /** Reads a rewritten import with no function of the file's own, where the host would count one. */
  readsInline?: boolean;
  /** Keeps the length of a CommonJS file if it can. See emit/anchor.ts. */
  keepLength?: boolean;
  /** The id to register under, one for each instance. By default `import.meta.url`, or `file` in CommonJS. */
  id?: string;
  /** The specifier by which an ES module imports its own namespace. */
  self?: string;
  /** Or else an expression for it. With neither, a namespace is known by a trial write. */
  namespace?: string;
  /** A bundler joins it to other modules, and may split those into chunks. */
  isBundled?: boolean;
  /** The host gives the same code, and so the same id, to the instances that a query makes. */
  sharesId?: boolean;
  /** For a copy: the bindings that have given values from the first statement on. */
  replace?: string[];
  /** The edits of `replace` are for this text, which later steps have made of the plain result. */
  laterText?: string;
  /** What to load for the registry where no hook has installed it, and to publish in CommonJS. */
  runtime?: Record<ModuleFormat | 'publishing', string>;
  /** The host may run a file that looks like CommonJS with no `require`. */
  mayLackRequire?: boolean;
  /** The host may run a file that has no `import` or `export` in a classic `<script>`. */
  mayBeClassic?: boolean;
  /** The runner that the module tells the registry of. */
  runner?: string;
  /** The name of a global through which the runtime is to offer the API. */
  global?: string;
}

export interface StaticImport {
  from: string;
  /** The exports that must exist for the importer to link. */
  names: string[];
  /** It takes the namespace, or passes every name on. */
  takesAll?: true;
  attributes?: Record<string, string>;
}

/** A module's dependencies and exports, as far as its text shows them. */
export interface Outline {
  format: ModuleFormat;
  imports: StaticImport[];
  requires: string[];
  /** The imports that a compiler turned into a `require`. */
  compiledImports: StaticImport[];
  /** The specifiers for which a compiler has written another, as Next does for '@/lib/rate'. */
  rewritten: [written: string, compiled: string][];
  dynamicImports: string[];
  /** The required modules that it takes apart at its top level. */
  destructured: string[];
  /** The names that it takes from what each `require` or default import gives, by specifier. */
  taken: [from: string, name: string][];
  /** The builtins that it gets from `process.getBuiltinModule`, where no hook sees it. */
  unhooked: string[];
  /** It can load a module that its text does not name. */
  computed: boolean;
  createsRequire: boolean;
  /** It may make an `import()` from text, with `eval` or `new Function`. */
  evaluatesImports: boolean;
  evaluatesIndirectly: boolean;
  exports: string[];
  /** The exports that it assigns again, and those of them that start as a number, text or flag. */
  reassigned: string[];
  counters: string[];
  /** Each group of names under which it exports one value. */
  aliases: string[][];
  /** For each name that is exported from another module: that specifier, and its name there. */
  reexports: [name: string, from: string, imported: string][];
  stars: string[];
  declared: string[];
  /** Offsets of `import(` and the spans of `import.meta`, which a copy redirects. */
  importCalls: number[];
  importMetas: [start: number, end: number][];
  /** The properties that it reads from `import.meta`. Absent if it may read any. */
  metaNames?: string[];
  /** With `replace`: its bindings, against which the names are checked. */
  facts?: BindingFacts[];
  /** No name in the file starts with this. */
  freePrefix: string;
}

export interface ListedBinding extends BindingFacts {
  /** Its offset in the text that the user wrote. */
  position?: number;
  /** A tag of its own opens it. */
  tagged?: boolean;
}

export interface SourceMapData {
  version: number;
  sources: (string | null)[];
  sourcesContent?: (string | null)[];
  sourceRoot?: string;
  names: string[];
  mappings: string;
}

/** What V8 would otherwise have to read in the tail of each instance, though few are reached into. */
export interface TextsApart {
  /** The JSON list of the bindings. */
  facts: string;
  /** The source of the accessor, for `eval` to make in the module's scope when it is first called. */
  accessor: string;
  /** The name in the tail that the host must replace with the number under which it keeps them. */
  placeholder: string;
}

export interface Transformed {
  apart?: TextsApart;
  code: string;
  /** What makes `code` of the input's, in order. */
  edits: Edit[];
  /** With `laterText`: the edits of `replace` in it, in order. */
  laterEdits?: Edit[];
  /** Present when characters moved. It maps `code` to the input's. */
  map?: SourceMapData;
  /** With `keepLength`: the variable that the code reads, and the text it must hold. */
  anchor?: { name: string; text: string };
  /** See analyse/body-end.ts. */
  bodyEnd?: number;
  bindings: ListedBinding[];
  format: ModuleFormat;
  outline?: Outline;
  /** Its source could not be read, or a component's scripts were found without its framework. */
  lacksParser?: boolean;
  warnings: Warning[];
  skipped?: undefined;
}

export interface Skipped {
  /** Why the file is left as it is, and what to do about it. */
  skipped: string;
  unparsable?: true;
  warnings: Warning[];
}

export type TransformResult = Transformed | Skipped;

/** A name as the source declares it. */
export interface Declaration extends Pick<BindingFacts, 'name' | 'kind' | 'from' | 'imported'> {
  position: number;
  /** The declarator, function, class or specifier. */
  node?: Node;
  /** Offsets of the tokens that a tag for it may stand before. */
  tagSites: number[];
  /** The offset of its `const` keyword. */
  constAt?: number;
  /** Names under which importers follow it live. */
  exportedAs?: string[];
  /** Declared as `export const x`, which tsc keeps on `exports` alone. */
  exportedInline?: true;
  /** Exported in any way, a one-time `export default x` or `module.exports = x` included. */
  exported?: true;
  /** It starts as a number, a text or a flag. */
  startsPrimitive?: true;
  /** Made from the result of a `require`. */
  required?: true;
  /** TypeScript's `import name = …`, which a compiler drops unless it is used as a value. */
  isImportAlias?: true;
  /** For an import that was recovered from compiled code: the variable through which it is read. */
  carrier?: string;
  /** A sloppy-mode function that escapes from a block. */
  fromBlock?: true;
  /** The block that it lives in, when that is not the top level. */
  block?: Node;
}

/** A declaration, joined to the code that reaches it. */
export interface Binding extends ListedBinding {
  declaration?: Declaration;
  /** An expression for its value. */
  read: string;
  /** What a write assigns to. */
  targets: string[];
  /** The specifier in the code that runs, which `from` need not be. */
  compiledFrom?: string;
  /** An import that intrusive mode made writable. */
  unlocked?: true;
  /** Its declaration and its uses stay as they are written. */
  isPinned?: true;
  constAt?: number;
  block?: Node;
}

/** Replaces `start` to `end` with `text`. Equal offsets insert. */
export interface Edit {
  start: number;
  end: number;
  text: string;
  /** Its text is a function that the file did not have. */
  addsFunction?: boolean;
  /** The offsets of a class that had no static initialiser until this edit. */
  givesStaticTo?: [start: number, end: number];
}
