// esbuild gives a file to the first plugin that loads it, and asks no other. So that ours takes none
// from a plugin that is listed after it, its `onLoad` is added when the last plugin has been set up.
import { badOption } from '../../errors';
import type { Build, Plugin } from './esbuild-api';

/** What to do after the last plugin, by the options of each build. Builds may share their plugins. */
const waiting = new WeakMap<object, (build: Build) => void>();
const followed = new WeakSet<Plugin>();

/** esbuild has copied the list by now, but reads each `setup` only when its turn comes. */
function follow(plugin: Plugin): void {
  if (Object.isFrozen(plugin)) {
    const found = `'${plugin.name}' comes after expropriate and is frozen, so expropriate would load its files`;
    throw badOption('plugins', "esbuild's options", found, 'expropriate as the last plugin');
  }

  const { setup } = plugin;
  followed.add(plugin);
  plugin.setup = async function (build) {
    await setup.call(this, build);
    waiting.get(build.initialOptions)?.(build);
  };
}

/** Calls `add` with the build as the last plugin has it. `ours` is the plugin that is being set up. */
export function afterAllPlugins(build: Build, ours: Plugin, add: (build: Build) => void): void {
  const plugins = build.initialOptions.plugins ?? [];
  const last = plugins[plugins.length - 1];
  // A plugin that is not in the list is being set up by another, which has its own order.
  const hasLater = last !== ours && plugins.includes(ours);
  if (!hasLater) return add(build);

  waiting.set(build.initialOptions, add);
  if (!followed.has(last)) follow(last);
}
