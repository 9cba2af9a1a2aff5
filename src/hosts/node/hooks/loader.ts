// The hooks as `module.register` takes them. This runs on Node's hooks thread.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { pathToFileURL } from 'node:url';
import { warn } from '../../../config/log';
import { ownFile } from '../../../config/own-files';
import { isSwitchedOn } from '../../../config/switch';
import { switchWarning } from '../../common/switch-warning';
import { currentProject } from '../../../pipeline/project';
import { runAsync } from '../../../pipeline/steps';
import { shareMovedFlag } from '../thread/moved';
import { prepareThread } from '../thread/loading';
import type { Timing } from './esm/chain';
import type { LoaderData } from './esm/install';
import { load } from './esm/load';
import { createHookParts, type HookParts } from './esm/parts';
import { resolve } from './esm/resolve';

export interface Loader {
  initialize: InitializeHook<LoaderData | undefined>;
  resolve: ResolveHook;
  load: LoadHook;
}

/** No test runs on this thread, so there are no stubs to set aside. */
const AWAITING: Timing = {
  after: async (answer, use) => use(await answer),
  ask: (call) => call(),
  run: (start) => runAsync(start()),
};

// Every instance of loader.mjs on this thread shares these, and only the outermost one works.
let parts: HookParts | undefined;
let outermost: Loader | undefined;
let hasDataOfMainThread = false;
let transformsShared = false;

function startHooks(installer?: string): HookParts {
  // Loaders that are registered later may be project files, which run on this thread.
  prepareThread();
  return createHookParts({
    sameThread: false,
    timing: AWAITING,
    transformsShared: () => transformsShared,
    installer,
  });
}

/** We registered the loader, for the preload or for `load`. */
function initializeWith(data: LoaderData): void {
  transformsShared ||= data.transformsShared;
  if (hasDataOfMainThread) return;

  hasDataOfMainThread = true;
  currentProject(data.config);
  shareMovedFlag(data.hasMoved);
  parts = startHooks();
}

/** The user registered it, and so wants shared modules transformed, whatever `load` asked for. */
function initializeAlone(): void {
  if (hasDataOfMainThread) {
    transformsShared = true;
    return;
  }

  // No preload has read the switch.
  const warning = switchWarning();
  if (warning) warn(warning);
  if (!isSwitchedOn()) return;

  transformsShared = true;
  currentProject();
  parts = startHooks(pathToFileURL(ownFile('dist/runtime/install.js')).href);
}

export function createLoader(): Loader {
  const loader: Loader = {
    initialize(data) {
      if (data?.config) initializeWith(data);
      else initializeAlone();
      outermost = loader;
    },

    resolve(specifier, context, next) {
      if (!parts || outermost !== loader) return next(specifier, context);
      return resolve(parts, specifier, context, next);
    },

    load(url, context, next) {
      if (!parts || outermost !== loader) return next(url, context);
      return load(parts, url, context, next);
    },
  };
  return loader;
}
