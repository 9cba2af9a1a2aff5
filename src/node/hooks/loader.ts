// The hooks as `module.register` takes them. This runs on Node's hooks thread.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { pathToFileURL } from 'node:url';
import { warn } from '../../config/log';
import { isSwitchedOn, switchWarning } from '../../config/switch';
import { createEsmHooks, type EsmHooks } from './esm';
import type { LoaderData } from './install-esm';
import { currentProject } from '../../pipeline/project';
import { nodeRegistry } from '../state';
import { runAsync } from '../../pipeline/steps';
import { ownFile } from '../../config/own-files';

export interface Loader {
  initialize: InitializeHook<LoaderData | undefined>;
  resolve: ResolveHook;
  load: LoadHook;
}

let hooks: EsmHooks | undefined;
/** We registered the loader, and not the user. */
let isOurs = false;
let transformsShared = true;
let outermost: Loader | undefined;

function start(data: LoaderData | undefined): EsmHooks | undefined {
  // With no data, a user registered the loader directly, and no preload has read the switch.
  isOurs = data?.config !== undefined;
  const warning = isOurs ? undefined : switchWarning();
  if (warning) warn(warning);
  if (!isOurs && !isSwitchedOn()) return undefined;
  currentProject(data?.config);
  // Loaders that are registered later may be project files, which run on this thread.
  const { hooks: state } = nodeRegistry();
  state.hasMoved = data?.hasMoved ?? state.hasMoved;
  const runtime = isOurs ? undefined : pathToFileURL(ownFile('dist/runtime/install.js')).href;
  return createEsmHooks({ sameThread: false, transformsShared: () => transformsShared, runtime });
}

export function createLoader(): Loader {
  const active = (): EsmHooks | undefined => (outermost === loader ? hooks : undefined);
  const loader: Loader = {
    initialize(data) {
      // A user who registers the loader wants shared modules transformed, whatever `load` asked for.
      transformsShared =
        (hooks !== undefined && transformsShared) || (data?.transformsShared ?? true);
      if (!isOurs) hooks = start(data);
      outermost = loader;
    },
    resolve: (specifier, context, next) =>
      active() ? runAsync(hooks!.resolve(specifier, context, next)) : next(specifier, context),
    load: (url, context, next) =>
      active() ? runAsync(hooks!.load(url, context, next)) : next(url, context),
  };
  return loader;
}
