// Methods of text as they were before any test ran. The path of a cached module uses these, and so
// has no need to set a test's stubs aside.
const { call } = Function.prototype;

/** A method as a function that takes its `this` first. */
const unbound = <Self, Args extends unknown[], Result>(
  method: (this: Self, ...args: Args) => Result,
): ((self: Self, ...args: Args) => Result) => call.bind(method) as never;

type Search<Result> = (text: string, part: string, from?: number) => Result;

export const includes: Search<boolean> = unbound(String.prototype.includes);
export const indexOf: Search<number> = unbound(String.prototype.indexOf);
export const lastIndexOf: Search<number> = unbound(String.prototype.lastIndexOf);
export const startsWith: Search<boolean> = unbound(String.prototype.startsWith);
export const endsWith: Search<boolean> = unbound(String.prototype.endsWith);
export const slice: (text: string, start: number, end?: number) => string = unbound(
  String.prototype.slice,
);
export const split: (text: string, separator: string) => string[] = unbound(
  String.prototype.split as never,
);
export const trim: (text: string) => string = unbound(String.prototype.trim);

/** In place of `pattern.test`, which looks `exec` up again. */
export const exec: (pattern: RegExp, text: string) => RegExpExecArray | null = unbound(
  RegExp.prototype.exec,
);
