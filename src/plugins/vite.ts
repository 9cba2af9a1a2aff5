import { activate } from './activate';
import type { HostTraits } from './definition';
import { rollupHooks } from './rollup-hooks';
import type { NamedPlugin, PluginOptions } from './types';

interface ResolvedConfig {
  root: string;
  test?: { browser?: { enabled?: boolean } };
}

/** The plugin for Vite and Vitest. */
function expropriate(options: PluginOptions = {}): NamedPlugin {
  const definition = activate(options);
  let traits: HostTraits = {};
  const hooks = definition && {
    // After the compilers, so that it is given plain JavaScript.
    enforce: 'post',
    configResolved({ root, test }: ResolvedConfig): void {
      traits = { root, runsInNode: Boolean(process.env.VITEST) && !test?.browser?.enabled };
    },
    ...rollupHooks(() => definition(traits)),
  };
  return { name: 'expropriate', ...hooks };
}

export = expropriate;
