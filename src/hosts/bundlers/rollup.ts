import { activate } from '../plugin/activate';
import { rebuildHooks, rollupHooks } from './rollup-hooks';
import type { NamedPlugin, PluginOptions } from '../plugin/types';

/** The Rollup plugin. List it after any compiler, and before the CommonJS plugin. */
function expropriate(options: PluginOptions = {}): NamedPlugin {
  const definition = activate(options);
  return {
    name: 'expropriate',
    ...(definition && { ...rollupHooks(definition), ...rebuildHooks(definition, () => ({})) }),
  };
}

export = expropriate;
