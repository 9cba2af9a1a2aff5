// Node's chains of hooks, whether they run on this thread and answer at once, or on another.
import type {
  LoadFnOutput,
  LoadHookContext,
  ResolveFnOutput,
  ResolveHookContext,
} from 'node:module';
import { withBuiltins } from '../../../../isolation';
import type { MaybePromise, Steps } from '../../../../pipeline/steps';

export type NextResolve = (
  specifier: string,
  context?: Partial<ResolveHookContext>,
) => MaybePromise<ResolveFnOutput>;

export type NextLoad = (
  url: string,
  context?: Partial<LoadHookContext>,
) => MaybePromise<LoadFnOutput>;

/** How one kind of hook waits, and what it must do about a test's stubs. */
export interface Timing {
  /** Calls `use` with an answer of Node's chain, or of `run`, once it is there. */
  after<T, Result>(
    answer: MaybePromise<T>,
    use: (value: T) => MaybePromise<Result>,
  ): MaybePromise<Result>;
  /** Makes a call of the rest of the chain. */
  ask<T>(call: () => T): T;
  /** Runs ordinary code, which the usual import has no need of. */
  run<T>(start: () => Steps<T>): MaybePromise<T>;
}

const { from: toArray, isArray } = Array;

/**
 * Synchronous hooks also see `require`, which the CommonJS hook looks after. Node's own conditions
 * come before any that the user added. This runs under a test's stubs, and so uses an index loop.
 */
export function isRequire({ conditions = [] }: { conditions?: Iterable<string> }): boolean {
  const all: string[] = isArray(conditions) ? conditions : withBuiltins(() => toArray(conditions));
  for (let index = 0; index < all.length; index++) {
    if (all[index] === 'require') return true;
    if (all[index] === 'import') return false;
  }
  return false;
}

type Method = (...args: never[]) => unknown;

const { apply } = Reflect;

/** Calls `after` whenever someone has called that method. A Proxy keeps the method's name and length. */
export function afterEachCall(owner: object, name: string, after: () => void): void {
  const methods = owner as Record<string, Method>;
  // Another engine may have only a part of Node's interface.
  if (methods[name] === undefined) return;

  methods[name] = new Proxy(methods[name], {
    apply(method, self, args) {
      const result: unknown = apply(method, self, args);
      withBuiltins(after);
      return result;
    },
  });
}
