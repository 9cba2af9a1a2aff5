/** A value whose type is not known. A test may call it, index it or assign to it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Loose = any;

/** Takes a change back. `using` calls it at the end of the block. */
export type Undo = (() => void) & DisposableIfKnown;

/** `Disposable`, for projects whose `lib` has it. */
type DisposableIfKnown = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Record<Key, () => void>
  : unknown;

/** What `expropriate()` takes: a namespace, exports, an instance, a class, a specifier or a URL. */
export type Target = object | string;

type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? true : false) : false;

/** The private names of the listed module whose exports have exactly the type `M`. */
type Listed<M, Modules> = {
  [File in keyof Modules]: Modules[File] extends [infer Exports, infer Names]
    ? Same<M, Exports> extends true
      ? Names
      : never
    : never;
}[keyof Modules];

type Writable<Names> = { -readonly [Name in keyof Names]: Names[Name] };

/** The bindings of a module. They are exact where `expropriate types` has described it. */
export type BindingsOf<M, Modules> = 0 extends 1 & M
  ? Record<string, Loose>
  : M extends { readonly __expropriate__?: infer Names }
    ? unknown extends Names
      ? ListedOrLoose<M, Modules>
      : Writable<NonNullable<Names>>
    : ListedOrLoose<M, Modules>;

type ListedOrLoose<M, Modules> = [Listed<M, Modules>] extends [never]
  ? Record<string, Loose>
  : Writable<Listed<M, Modules>>;
