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
export type Mock<M> = string extends keyof M ? unknown : Partial<M> | DefaultOf<M> | Helper<M>;

/** Mocks by key. The keys of `Dependencies` are checked against the module types that it gives. */
export type Mocks<Dependencies = object> = {
  [Key in keyof Dependencies]?: Mock<Dependencies[Key]>;
} & Record<string, unknown>;

export interface LoadOptions<Dependencies = object> {
  /** By specifier, as the module under test would write it, or by a glob over project files. */
  mocks?: Mocks<Dependencies>;
  /** Mocks and globals also apply to dependencies of dependencies. */
  deep?: boolean;
  /** A dependency that is neither mocked nor in `allow` is an error. */
  strict?: boolean;
  allow?: string[];
  /** Names to shadow in the copy alone, from its first statement on. */
  globals?: Record<string, unknown>;
  /** Also load the real modules, and compare the kind of each mocked export. */
  verify?: boolean;
  /** Accept mocks and globals that nothing uses. */
  allowUnused?: boolean;
  /** The file to resolve the specifier from. It is the caller by default. */
  from?: string | URL;
}
