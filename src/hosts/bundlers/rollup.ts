import { activate, type Activated } from '../plugin/activate';
import { rebuildHooks, rollupHooks } from './rollup-hooks';
import { cycleHooks, loadRuntime, resolveTailImport, RUNTIME_FOLDER } from './rollup-imports';
import type { NamedPlugin, PluginOptions } from '../plugin/types';

const TRAITS = { runtimeFolder: RUNTIME_FOLDER };

const hooksWhenOn = (activated: Activated): object => ({
  ...rollupHooks(() => activated(TRAITS)),
  ...rebuildHooks(activated, () => TRAITS),
  ...cycleHooks(),
  resolveId: { order: 'pre', handler: resolveTailImport },
  load: { order: 'pre', handler: loadRuntime },
});

/** The Rollup plugin. List it after any compiler, and before the CommonJS plugin. */
function expropriate(options: PluginOptions = {}): NamedPlugin {
  const activated = activate(options);
  return { name: 'expropriate', ...(activated && hooksWhenOn(activated)) };
}

export = expropriate;
