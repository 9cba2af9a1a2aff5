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

type IsAny<T> = 0 extends 1 & T ? true : false;

type Same<A, B> = [keyof A, keyof B, A, B] extends [keyof B, keyof A, B, A] ? true : false;

/** Exports of type `any`, or with no members, would fit anything. An importer may add a `default`. */
type IsExports<M, Exports> =
  IsAny<Exports> extends true
    ? false
    : Record<never, never> extends Exports
      ? false
      : Same<M, Exports> extends true
        ? true
        : M extends { default: infer Whole }
          ? [Same<Whole, Exports>, Exclude<keyof M, keyof Exports>] extends [
              true,
              'default' | 'module.exports',
            ]
            ? true
            : false
          : false;

/** The private names of each listed module whose exports have the type `M`. */
type Listed<M, Modules> = {
  [File in keyof Modules]: Modules[File] extends [infer Exports, infer Names]
    ? IsExports<M, Exports> extends true
      ? Names
      : never
    : never;
}[keyof Modules];

type NameIn<Each> = Each extends unknown ? keyof Each : never;
type Boxed<Each, Name> = Each extends unknown
  ? Name extends keyof Each
    ? [Each[Name]]
    : never
  : never;
type Differs<Box, All = Box> = Box extends unknown ? ([All] extends [Box] ? never : true) : never;
type Agreed<Box> = [Differs<Box>] extends [never]
  ? Box extends [infer Value]
    ? Value
    : never
  : Loose;

/** Modules with the same exports cannot be told apart, so a name of any of them is allowed. */
type Merged<Each> = { [Name in NameIn<Each>]: Agreed<Boxed<Each, Name>> } & Record<
  `#${string}`,
  Loose
>;

/** Not a `Record`, whose names `noPropertyAccessFromIndexSignature` forbids after a dot. */
type Undescribed = Loose;

/** The bindings of a module. They are exact where `expropriate types` has described it. */
export type BindingsOf<M, Modules> =
  IsAny<M> extends true
    ? Undescribed
    : M extends string
      ? Undescribed
      : MergedOrLoose<
          string extends keyof M
            ? never
            : '__expropriate__' extends keyof M
              ? Marked<M['__expropriate__']>
              : Listed<M, Modules>
        >;

/** Folders of format 1 put the names among the exports. */
type Marked<Names> = unknown extends Names ? never : NonNullable<Names>;

type MergedOrLoose<Each> = [Each] extends [never] ? Undescribed : Merged<Each>;
