import type {
  LoadFnOutput,
  LoadHookContext,
  ResolveFnOutput,
  ResolveHookContext,
} from 'node:module';
import type { Steps } from '../../pipeline/steps';
import type { Runnable } from '../coverage/with-coverage';

type MaybePromise<T> = T | Promise<T>;
export type NextResolve = (
  specifier: string,
  context?: Partial<ResolveHookContext>,
) => MaybePromise<ResolveFnOutput>;
export type NextLoad = (
  url: string,
  context?: Partial<LoadHookContext>,
) => MaybePromise<LoadFnOutput>;

/** What the copy server needs from the hooks. */
export interface ModuleReader {
  read(
    url: string,
    loaded: LoadFnOutput,
    next: NextResolve | undefined,
    forCopy?: { replace?: string[] },
  ): Steps<Runnable>;
  seen: Map<string, string>;
}
