// The hooks as `module.registerHooks` takes them. They run among the tests, and so among their stubs.
import type { LoadFnOutput, LoadHookSync, ResolveHookSync } from 'node:module';
import { unstubbed, withBuiltins } from '../../../../isolation';
import { once } from '../../../../once';
import { runSync, type Steps } from '../../../../pipeline/steps';
import { getPrototypeOf } from '../../../../runtime/intrinsics';
import { engine } from '../../engine';
import { NodeModule } from '../../node-module';
import { noteChainChanged, type Installation } from '../../thread/esm-hooks';
import { isLoadingCopy } from '../../thread/loading';
import { isPreloaded } from '../../thread/preload';
import { giveUpIfStuck } from '../guard';
import { afterEachCall } from './after-each-call';
import { isRequire } from './chain';
import { load, loadAtOnce } from './load';
import { createHookParts } from './parts';
import { resolve, resolveAtOnce } from './resolve';

type Registration = ReturnType<typeof NodeModule.registerHooks>;

/** A plain import sees a stubbed `fs` as it would without us. The imports of a copy must not. */
function run<T>(start: () => Steps<T>): T {
  const isolate = isLoadingCopy() ? unstubbed : withBuiltins;
  return isolate(() => runSync(start()));
}

/** With a stub on a built-in that cannot be set aside, a shared `file:` URL is left to Node. */
const isLeftToNode = (url: string): boolean =>
  url[0] === 'f' && !isLoadingCopy() && giveUpIfStuck(url, '');

const isEsModule = ({ format }: LoadFnOutput): boolean =>
  format === 'module' || format === 'module-typescript';

export function sameThreadInstallation(): Installation {
  const parts = createHookParts({ sameThread: true, transformsShared: isPreloaded });
  const { registerHooks: addToChain } = NodeModule;
  const registerHooks: typeof addToChain = (hooks) =>
    addToChain(engine().adaptHooks?.(hooks) ?? hooks);
  let loading: Registration | undefined;
  let resolving: Registration | undefined;

  const resolveHook: ResolveHookSync = (specifier, context, next) =>
    resolveAtOnce(parts, specifier, context, next) ??
    run(() => resolve(parts, specifier, context, next));

  const loadHook: LoadHookSync = (url, context, next) => {
    if (isRequire(context)) return next(url, context);

    const loaded =
      loadAtOnce(parts, url) ??
      withBuiltins(() =>
        isLeftToNode(url) ? next(url, context) : run(() => load(parts, url, context, next)),
      );
    if (isEsModule(loaded)) startResolving();
    return loaded;
  };

  /** A resolve hook slows every require(), so there is none until ESM needs it. */
  function startResolving(): void {
    resolving ??= withBuiltins(() => registerHooks({ resolve: resolveHook }));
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
      define: (definition) => parts.copyServer().defineAhead(definition),
      reply: (message) => unstubbed(() => runSync(parts.copyServer().reply(message))),
    },
  };
}
