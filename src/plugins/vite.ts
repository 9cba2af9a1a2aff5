import { VITEST_MISTAKE } from '../protocol';
import { activate, type Activated } from './activate';
import type { HostTraits, ModuleInput } from './definition';
import { rebuildHooks, rollupHooks, type Context, type RollupHooks } from './rollup-hooks';
import type { NamedPlugin, PluginOptions } from './types';
import { aliasHooks, aliasImport } from './vite-aliases';

interface ResolvedConfig {
  root: string;
  command: 'build' | 'serve';
  test?: { browser?: { enabled?: boolean }; env?: Record<string, unknown>; projects?: unknown[] };
}

/** The tests run elsewhere, and there these two mistakes look just like a missing plugin. */
function noteMistakes({ test }: ResolvedConfig, isOn: boolean): void {
  if (!isOn && test?.env?.EXPROPRIATE_ENABLE === 'true') process.env[VITEST_MISTAKE] = 'late';
  else if (isOn && test?.projects) process.env[VITEST_MISTAKE] = 'projects';
}

function hooksOf(activated: Activated): object {
  let traits: HostTraits = {};
  let isServing = false;
  const definition = () => activated(traits);
  const namespaceOf = (options?: { ssr?: boolean }): ModuleInput['namespace'] => {
    if (!isServing) return 'import';
    return traits.runsInNode || options?.ssr ? 'vite-ssr' : 'unknown';
  };
  const shared = rollupHooks(definition, namespaceOf);
  const transform: RollupHooks['transform'] = async function (this: Context, code, id, options) {
    const result = await shared.transform.call(this, code, id, options);
    const aliases = traits.runsInNode ? await aliasImport(this, code, id) : '';
    return aliases ? { code: (result?.code ?? code) + aliases, map: result?.map ?? null } : result;
  };
  return {
    // After the compilers, so that it is given plain JavaScript.
    enforce: 'post',
    configResolved(config: ResolvedConfig): void {
      const isVitest = Boolean(process.env.VITEST);
      isServing = config.command === 'serve';
      traits = {
        root: config.root,
        runner: isVitest && isServing ? 'vitest' : undefined,
        runsInNode: isVitest && isServing && !config.test?.browser?.enabled,
      };
      noteMistakes(config, true);
    },
    ...shared,
    ...rebuildHooks(activated, () => traits),
    ...aliasHooks(() => definition().runtime),
    transform,
  };
}

/** The plugin for Vite and Vitest. */
function expropriate(options: PluginOptions = {}): NamedPlugin {
  const activated = activate(options);
  const whenOff = { configResolved: (config: ResolvedConfig) => noteMistakes(config, false) };
  return { name: 'expropriate', ...(activated ? hooksOf(activated) : whenOff) };
}

export = expropriate;
