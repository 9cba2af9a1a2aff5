// The hooks as `module.registerHooks` takes them. They run among the tests, and so among their stubs.
import type { LoadFnOutput, LoadHookSync, ResolveFnOutput, ResolveHookSync } from 'node:module';
import { unstubbed, withBuiltins } from '../../../../isolation';
import { once } from '../../../../shared/once';
import { runSync } from '../../../../pipeline/steps';
import { getPrototypeOf } from '../../../../runtime/intrinsics';
import { engine } from '../../engine';
import { kindOf } from '../../formats';
import { NodeModule } from '../../internals';
import { noteChainChanged, type Installation } from '../../thread/esm-hooks';
import { isLoadingCopy, isPreloaded } from '../../thread/loading';
import { afterEachCall, isRequire, type Timing } from './chain';
import { load } from './load';
import { createHookParts } from './parts';
import { resolve } from './resolve';

type Registration = ReturnType<typeof NodeModule.registerHooks>;

/** A plain import sees a stubbed `fs` as it would without us. The imports of a copy must not. */
const SYNCHRONOUS: Timing = {
  after: (answer, use) => use(answer as never),
  ask: (call) => (isLoadingCopy() ? unstubbed(call) : call()),
  run(start) {
    const isolate = isLoadingCopy() ? unstubbed : withBuiltins;
    return isolate(() => runSync(start()));
  },
};

export function sameThreadInstallation(): Installation {
  const parts = createHookParts({
    sameThread: true,
    timing: SYNCHRONOUS,
    transformsShared: isPreloaded,
  });
  const { registerHooks: addToChain } = NodeModule;
  const registerHooks: typeof addToChain = (hooks) =>
    addToChain(engine().adaptHooks?.(hooks) ?? hooks);
  let loading: Registration | undefined;
  let resolving: Registration | undefined;

  const resolveHook: ResolveHookSync = (specifier, context, next) =>
    resolve(parts, specifier, context, next) as ResolveFnOutput;

  const loadHook: LoadHookSync = (url, context, next) => {
    if (isRequire(context)) return next(url, context);

    const loaded = load(parts, url, context, next) as LoadFnOutput;
    if (kindOf(loaded.format) === 'module') startResolving();
    return loaded;
  };

  /** A resolve hook slows every require(), so there is none until ESM needs it. */
  function startResolving(): void {
    resolving ??= registerHooks({ resolve: resolveHook });
  }

  // All registrations share one prototype, so this sees any loader leave the chain.
  const watchDepartures = once(() =>
    afterEachCall(getPrototypeOf(loading), 'deregister', noteChainChanged),
  );

  function register(): void {
    loading?.deregister();
    resolving?.deregister();
    loading = registerHooks({ load: loadHook });
    if (resolving) resolving = registerHooks({ resolve: resolveHook });
    watchDepartures();
  }

  return {
    register,
    directLine: {
      startResolving,
      define: (definition) => parts.copyServer().define(definition),
      reply: (message) => unstubbed(() => runSync(parts.copyServer().reply(message))),
    },
  };
}
