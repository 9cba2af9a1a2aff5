import type { Loose } from '../types';

/** The type of a module whose type was not given. */
export type Exports = Record<string, Loose>;

export type MakeDouble = (original: Loose) => unknown;

declare const standsFor: unique symbol;

/** What `partial`, `auto`, `redirect`, `lazy`, `virtual` and `missing` return. */
export interface Helper<M = Exports> {
  readonly [standsFor]: (module: M) => void;
}

type DefaultOf<M> = M extends { default: infer D } ? Extract<D, Callable> : Extract<M, Callable>;
type Callable = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);

/** What may stand for a module of type `M`: some of its exports, its default function, or a helper. */
export type Mock<M> = string extends keyof M ? unknown : Overrides<M> | DefaultOf<M> | Helper<M>;

type Properties<M> = { [Name in keyof M]?: M[Name] | Helper<M[Name]> };

/** Some of a module's exports, or of the properties of its default export. Helpers nest. */
type Overrides<M> = M extends { default: infer D }
  ? Properties<M> & Properties<Omit<D, keyof M>>
  : Properties<M>;

export type PartialOf<M> = string extends keyof M ? object : Overrides<M> | DefaultOf<M>;

/** Mocks by key. The keys of `Dependencies` are checked against the module types that it gives. */
export type Mocks<Dependencies = object> = {
  [Key in keyof Dependencies]?: Mock<Dependencies[Key]>;
} & Record<string, unknown>;

export interface LoadOptions<Dependencies = object, Bindings = Exports> {
  /** Top-level bindings of the copy, which have these values from its first statement on. */
  replace?: Partial<Bindings>;
  /** By specifier, as the module under test would write it, or by a glob over project files. */
  mocks?: Mocks<Dependencies>;
  /** Mocks, globals and `meta` also apply to dependencies of dependencies: all, or those of these keys. */
  deep?: boolean | string[];
  /** A dependency that is neither mocked nor in `allow` is an error. */
  strict?: boolean;
  allow?: string[];
  /** Names to shadow in the copy alone, from its first statement on. */
  globals?: Record<string, unknown>;
  /** Every project module below the copy is instantiated again. Packages stay shared. */
  fresh?: boolean;
  /** The copy is the entry point: `require.main === module`, `import.meta.main`. */
  main?: boolean;
  /** Properties to put on the copy's `import.meta`. */
  meta?: Record<string, unknown>;
  /** Also load the real modules, and compare the kind of each mocked export. */
  verify?: boolean;
  /** Accept mocks and globals that nothing uses. */
  allowUnused?: boolean;
  /** The file to resolve the specifier from. It is the caller by default. */
  from?: string | URL;
}

export interface MockOptions {
  /** It also reaches every later `import` and `import()`. */
  imports?: boolean;
  /** `restoreAll()` leaves it in force. Its own undo ends it, as does the end of a runner's test file. */
  persistent?: boolean;
  /** No warning if nothing uses it, as suits a set-up file. */
  allowUnused?: boolean;
}
