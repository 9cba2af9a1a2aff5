import { rebuildHooks, rollupHooks, type RollupHooks } from '../bundlers/rollup-hooks';
import { activate, type Activated } from '../plugin/activate';
import type { HostTraits, NamespaceSource } from '../plugin/definition';
import type { NamedPlugin, PluginOptions } from '../plugin/types';
import { aliasHooks, aliasImport } from './aliases';
import { MISTAKE_VARIABLE, vitestRunner, type Mistake } from './vitest';

interface ResolvedConfig {
  root: string;
  command: 'build' | 'serve';
  test?: { browser?: { enabled?: boolean }; env?: Record<string, unknown>; projects?: unknown[] };
}

/** The variable in which Vite's module runner keeps the exports of the module that it runs. */
const SSR_EXPORTS = '__vite_ssr_exports__';

/** The tests run elsewhere, and there such a mistake looks just like a missing plugin. */
function tellWorkersOf(mistake: Mistake): void {
  process.env[MISTAKE_VARIABLE] = mistake;
}

function traitsOf({ root, command, test }: ResolvedConfig): HostTraits {
  const isVitest = Boolean(process.env.VITEST) && command === 'serve';
  return {
    root,
    runner: isVitest ? vitestRunner : undefined,
    runsInNode: isVitest && !test?.browser?.enabled,
  };
}

function hooksWhenOn(activated: Activated): object {
  let traits: HostTraits = {};
  let isServing = false;
  const definition = () => activated(traits);

  function namespaceOf(options?: { ssr?: boolean }): NamespaceSource {
    if (!isServing) return { by: 'self-import' };
    const usesModuleRunner = traits.runsInNode || options?.ssr;
    return usesModuleRunner ? { by: 'expression', expression: SSR_EXPORTS } : { by: 'nothing' };
  }
  const shared = rollupHooks(definition, namespaceOf);

  const transform: RollupHooks['transform'] = async function (code, id, options) {
    const result = await shared.transform.call(this, code, id, options);
    const aliases = traits.runsInNode ? await aliasImport(this, code, id) : '';
    if (!aliases) return result;
    return { code: (result?.code ?? code) + aliases, map: result?.map ?? null };
  };

  return {
    // After the compilers, so that it is given plain JavaScript.
    enforce: 'post',
    configResolved(config: ResolvedConfig): void {
      isServing = config.command === 'serve';
      traits = traitsOf(config);
      if (config.test?.projects) tellWorkersOf('projects');
    },
    ...shared,
    ...rebuildHooks(activated, () => traits),
    ...aliasHooks(() => definition().runtime),
    transform,
  };
}

const HOOKS_WHEN_OFF = {
  configResolved({ test }: ResolvedConfig): void {
    if (test?.env?.EXPROPRIATE_ENABLE === 'true') tellWorkersOf('late');
  },
};

/** The plugin for Vite and Vitest. */
function expropriate(options: PluginOptions = {}): NamedPlugin {
  const activated = activate(options);
  return { name: 'expropriate', ...(activated ? hooksWhenOn(activated) : HOOKS_WHEN_OFF) };
}

export = expropriate;
