// What generated code and the runtime agree on. Both sides import this file and not each other.

/** The non-enumerable global through which generated code finds the registry. */
export const REGISTRY_NAME = '__expropriate__';

/** The function through which a host is handed a tail, to call once the module's body has run. */
export const AFTER_BODY = '__expropriate_tail__';

/** The property by which every installed copy knows what `partial` and the other helpers return. */
export const RECIPE = Symbol.for('expropriate.recipe');

/** The name of the entry, among a module's bindings, whose `refusal` says why its source was not read. */
export const UNREAD_SOURCE = '';

/** What Node passes to a CommonJS module, in order. */
export const WRAPPER_PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname'];

export type BindingKind =
  | 'var'
  | 'let'
  | 'const'
  | 'using'
  | 'function'
  | 'class'
  | 'enum'
  | 'import'
  | 'global'
  | 'require'
  | 'export'
  | 'field'
  | 'accessor'
  | 'method';

export type ReadOnlyCause =
  'import' | 'import-call' | 'using' | 'enum' | 'assigned-const' | 'derived';

/** The same, for a `#member`. */
export type MemberCause = 'method' | 'getter';

/** What the runtime knows of a binding. Its index in the list is its slot in the `Access`. */
export interface BindingFacts {
  name: string;
  kind: BindingKind;
  /** The mark or option that closed it. A closed binding has no slot. */
  closedBy?: string;
  /** With 'refused', the cause is in `refusal`. */
  readOnly?: ReadOnlyCause | MemberCause | 'refused';
  /** Why a write to this name is refused, in words that only the transform has. */
  refusal?: string;
  /** The specifier that it was imported or required from. */
  from?: string;
  /** The export of `from` that it holds. Absent when it holds the whole module. */
  imported?: string;
  /** For an import of a whole module or of its default: the names that the text reads from it. */
  takes?: string[];
  /** No function of the module uses it. It says who else can see a write: importers, or nobody. */
  seenBy?: 'importers' | 'nobody';
  /** It holds a signal of Svelte's, and not its value. */
  isRune?: true;
  /** The compiler's variable of which this import is a property. The slot is that variable. */
  carrier?: string;
  /** Its references were rewritten: the slot takes `[value]` to override it, `undefined` to stop. */
  boxed?: true;
  /** For an export: it has a variable of its own. Otherwise `imported` names what it stands for. */
  hasSlot?: true;
  /** For a class: why the compiler made something else of its `#members`. */
  lowered?: 'decorators' | 'target';
  static?: true;
  publishAs?: string;
  /** The line of its tag, kept so that CommonJS can warn when publishing fails. */
  tagLine?: number;
}

/** What an ES module tells of itself, in a host where its id and its namespace do not say it all. */
export interface Circumstances {
  /** Its `import.meta.url`, where several instances share one id. */
  url?: string;
  /** Its `import.meta`, by which a copy is told from the other instances. */
  meta?: object;
  /** `import()` of it may give the namespace of its chunk, in place of its own. */
  isBundled?: true;
}

/** Reads a slot, or writes it when `write` is set. */
export type Access = (slot: number, write?: boolean, value?: unknown) => unknown;

export const enum MemberOperation {
  Read,
  Write,
  Has,
}

/** Like `Access`, for the `#private` members of one class. */
export type MemberAccess = (
  slot: number,
  operation: MemberOperation,
  value: unknown,
  owner: object,
) => unknown;

/** The variable from which a copy in a runner reads the values of the option `replace`. */
export const GIVEN_VALUES = '__expropriate_given__';

/** By this a module imports itself, in a bundler that lets our plugin answer before any other. */
export const SELF_IN_BUNDLE = 'expropriate-self';
