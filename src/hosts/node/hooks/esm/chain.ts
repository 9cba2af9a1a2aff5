// Node's chains of hooks, whether they run on this thread and answer at once, or on another.
import type {
  LoadFnOutput,
  LoadHookContext,
  ResolveFnOutput,
  ResolveHookContext,
} from 'node:module';
import { withBuiltins } from '../../../../isolation';

type MaybePromise<T> = T | Promise<T>;

export type NextResolve = (
  specifier: string,
  context?: Partial<ResolveHookContext>,
) => MaybePromise<ResolveFnOutput>;

export type NextLoad = (
  url: string,
  context?: Partial<LoadHookContext>,
) => MaybePromise<LoadFnOutput>;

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
