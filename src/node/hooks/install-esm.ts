import type { LoadHookSync } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Config } from '../../config/options';
import { capabilities } from '../capabilities';
import { createEsmHooks, isRequire } from './esm';
import { stuckBuiltin, unstubbed, withBuiltins } from '../../pipeline/isolation';
import { NodeModule } from '../node-module';
import { currentProject } from '../../pipeline/project';
import { isLoadingCopy, nodeRegistry } from '../state';
import { runSync, type Steps } from '../../pipeline/steps';
import { ownFile } from '../../config/own-files';
import { once } from '../../once';
import { getPrototypeOf } from '../../runtime/intrinsics';
import { guarded } from './guard';

export interface LoaderData {
  config: Config;
  transformsShared: boolean;
  hasMoved: Int32Array;
}

const { apply } = Reflect;

type Method = (...args: never[]) => unknown;

/** Calls `after` whenever someone has called that method. */
function afterEach(owner: object, name: string, after: () => void): void {
  const holder = owner as Record<string, Method>;
  holder[name] = new Proxy(holder[name], {
    apply(method, self, args) {
      const result: unknown = apply(method, self, args);
      withBuiltins(after);
      return result;
    },
  });
}

/** With a stub on a built-in that cannot be set aside, a file is left to Node. */
const isStuck = (url: string): boolean =>
  stuckBuiltin() !== undefined &&
  url[0] === 'f' &&
  !isLoadingCopy() &&
  !guarded(url, '', () => true);

/** Gives a function that puts our hooks first in Node's chain, each time it is called. */
function sameThreadRegistrar(): () => void {
  const state = nodeRegistry().hooks;
  const hooks = createEsmHooks({ sameThread: true, transformsShared: () => state.isPreloaded });
  const { registerHooks } = NodeModule;
  const run = <T>(steps: () => Steps<T>): T =>
    (isLoadingCopy() ? unstubbed : withBuiltins)(() => runSync(steps()));
  let loading: { deregister(): void } | undefined;
  let resolving: typeof loading;

  const registerResolve = (): typeof loading =>
    registerHooks({
      resolve: (specifier, context, next) =>
        hooks.resolveAtOnce(specifier, context, next) ??
        run(() => hooks.resolve(specifier, context, next)),
    });
  state.define = hooks.define;
  state.reply = (message) => unstubbed(() => runSync(hooks.reply(message)));
  // A resolve hook slows every require(), so there is none until ESM needs it.
  state.startResolving = () => void (resolving ??= withBuiltins(registerResolve));
  const load: LoadHookSync = (url, context, next) => {
    if (isRequire(context)) return next(url, context);
    const loaded =
      hooks.loadAtOnce(url) ??
      withBuiltins(() =>
        isStuck(url) ? next(url, context) : run(() => hooks.load(url, context, next)),
      );
    if (loaded.format === 'module' || loaded.format === 'module-typescript') {
      state.startResolving!();
    }
    return loaded;
  };
  const watchDeparture = once(() =>
    afterEach(getPrototypeOf(loading), 'deregister', () => state.esmGeneration++),
  );
  return () => {
    loading?.deregister();
    resolving?.deregister();
    loading = registerHooks({ load });
    resolving &&= registerResolve();
    watchDeparture();
  };
}

function otherThreadRegistrar(): () => void {
  const { root, file, options } = currentProject();
  const { hooks } = nodeRegistry();
  const loader = pathToFileURL(ownFile('loader.mjs')).href;
  const { register } = NodeModule;
  // A loader cannot be taken out again. Each new instance makes the earlier ones pass all through.
  return () => {
    const data: LoaderData = {
      config: { root, file, options },
      transformsShared: hooks.isPreloaded,
      hasMoved: hooks.hasMoved,
    };
    register(`${loader}?${hooks.esmGeneration}`, { data });
  };
}

/**
 * Installs the ESM hooks, once, and keeps them outermost. They then see what Node will run, and so
 * no compiler puts our tail in its source map, where coverage tools would count it.
 */
export function installEsmHooks(): void {
  const { hooks } = nodeRegistry();
  if (hooks.moveToFront) return;
  const register = capabilities.soundSyncHooks ? sameThreadRegistrar() : otherThreadRegistrar();
  const moveToFront = (): void => {
    hooks.esmGeneration++;
    register();
  };
  hooks.moveToFront = moveToFront;
  moveToFront();
  if (capabilities.soundSyncHooks) afterEach(NodeModule, 'registerHooks', moveToFront);
  afterEach(NodeModule, 'register', moveToFront);
  // This copies every builtin, and later than the preload a test may have a stub on one.
  if (hooks.isPreloaded) NodeModule.syncBuiltinESMExports();
}
