import {
  IN_A_BUILD,
  rebuildHooks,
  rollupHooks,
  type Manner,
  type RollupHooks,
} from '../bundlers/rollup-hooks';
import {
  cycleHooks,
  loadRuntime,
  resolveTailImport,
  RUNTIME_FOLDER,
  type ImportsContext,
} from '../bundlers/rollup-imports';
import { sourceIn } from '../bundlers/queries';
import { activate, type Activated } from '../plugin/activate';
import type { HostTraits, NamespaceSource } from '../plugin/definition';
import type { NamedPlugin, PluginOptions } from '../plugin/types';
import { switchOnIn } from '../common/runner';
import { importsOfNamedFiles, loadAliases, resolveAliases } from './named-files';
import { configureVitest, isTestFile, type VitestContext } from './configure-vitest';
import { loadForCopies, resolveForCopies } from './copies/server';
import type { Plugin } from './copies/server/answers';
import { createInputs } from './copies/server/inputs';
import { FIX_FOR_PROJECTS, noteProjectWithPlugin, warnIfNoProjectHasPlugin } from './explain';
import { createInvalidation, type Server } from './invalidation';
import { MISTAKE_VARIABLE, vitestRunner } from './runner';

interface ResolvedConfig {
  root: string;
  configFile?: string;
  command: 'build' | 'serve';
  plugins?: readonly NamedPlugin[];
  test?: { browser?: { enabled?: boolean }; env?: Record<string, unknown>; projects?: unknown[] };
}

/** The variable in which Vite's module runner keeps the exports of the module that it runs. */
const SSR_EXPORTS = '__vite_ssr_exports__';

/** With this plugin, Angular's builder hands Vitest what it has bundled. Its own host has seen the sources. */
const SERVES_BUNDLES = 'angular:test-in-memory-provider';

const MADE_BY_PLUGIN = 'a plugin makes it, and it is not the code of a file.';

/** The tests run elsewhere, and there such a mistake looks just like a missing plugin. */
function tellWorkersOf(fix: string): void {
  process.env[MISTAKE_VARIABLE] = fix;
}

/** The names of Vitest's plugins, but for those of @vitest/mocker, which any dev server may use. */
const OF_VITEST = /^vitest(?:$|:(?!mock|automock|manual-mock))/;

/** The variable `VITEST` cannot tell: a server that a test starts has it, and `createVitest` sets none. */
const isOfVitest = ({ name }: NamedPlugin): boolean => OF_VITEST.test(name);

function traitsOf({ root, command, plugins, test }: ResolvedConfig): HostTraits {
  if (command === 'build') return { root, runtimeFolder: RUNTIME_FOLDER };
  if (!plugins?.some(isOfVitest)) return { root, mayBeClassic: true };

  const runtime = { module: 'vitest-runtime.mjs' };
  return { root, runner: vitestRunner, runtime, mayLackRequire: test?.browser?.enabled };
}

function hooksWhenOn(activated: Activated): object {
  let traits: HostTraits = {};
  let isServing = false;
  let isInBrowser = false;
  let isGivenBundles = false;
  let hasProjects = false;
  const projects: VitestContext['project'][] = [];
  const definition = () => activated(traits);

  function namespaceOf(options?: { ssr?: boolean }): NamespaceSource {
    const usesModuleRunner = options?.ssr || (traits.runner && !isInBrowser);
    return usesModuleRunner ? { by: 'expression', expression: SSR_EXPORTS } : { by: 'nothing' };
  }

  const { configureServer, watch } = createInvalidation({
    file: () => definition().project.file,
    reread: () => activated.reread(traits),
    forget: activated.reset,
  });
  const keepsImports = (file: string): boolean => projects.some((each) => isTestFile(each, file));
  const runsCommonJs = (): boolean => traits.runner !== undefined && !isInBrowser;
  const inServer: Manner = { namespaceOf, keepsImports, runsCommonJs, watch };
  const shared = rollupHooks(definition, () => (isServing ? inServer : IN_A_BUILD));

  const inputs = createInputs();
  const describe: Plugin['describe'] = (id, code, replacing) => {
    const source = sourceIn(id);
    const prefersModule = !source?.file.endsWith('.cjs');
    const input = { file: id, ...source, code, prefersModule, namespace: namespaceOf() };
    const options = { replacing, skipped: source ? undefined : MADE_BY_PLUGIN };
    return definition().describe({ ...input, keepsImports: keepsImports(input.file) }, options);
  };

  const transform: RollupHooks['transform'] = async function (code, id, options) {
    if (isGivenBundles) return null;
    if (traits.runner && !isInBrowser) inputs.note(id, Boolean(options?.ssr), code);
    const result = await shared.transform.call(this, code, id, options);
    const added = traits.runner ? await importsOfNamedFiles(this, code, id, isInBrowser) : '';
    if (!added) return result;
    return { code: (result?.code ?? code) + added, map: result?.map ?? null };
  };

  function resolveId(this: ImportsContext, id: string, importer: string | undefined): unknown {
    if (!isServing) return resolveTailImport.call(this, id, importer);
    return resolveForCopies(id) ?? resolveAliases(id);
  }

  function load(id: string): string | null {
    if (!isServing) return loadRuntime(id);
    return loadForCopies(id) ?? loadAliases(id, () => definition().runtime);
  }

  return {
    // After the compilers, so that it is given plain JavaScript.
    enforce: 'post',
    configResolved(config: ResolvedConfig): void {
      isServing = config.command === 'serve';
      isInBrowser = Boolean(config.test?.browser?.enabled);
      isGivenBundles = config.plugins?.some(({ name }) => name === SERVES_BUNDLES) ?? false;
      traits = traitsOf(config);
      hasProjects = Boolean(traits.runner && config.test?.projects);
      if (hasProjects) tellWorkersOf(FIX_FOR_PROJECTS);
    },
    configureServer(server: Server): (() => void) | undefined {
      configureServer(server);
      // Vite calls this once Vitest has read its projects, and so not after a broken config.
      return hasProjects ? warnIfNoProjectHasPlugin : undefined;
    },
    configureVitest(context: VitestContext): void {
      noteProjectWithPlugin();
      projects.push(context.project);
      configureVitest(context, definition, { inputs, describe });
    },
    watchChange: inputs.forget,
    ...cycleHooks(),
    ...rebuildHooks(activated, () => traits),
    resolveId: { order: 'pre', handler: resolveId },
    load: { order: 'pre', handler: load },
    transform,
  };
}

const HOOKS_WHEN_OFF = {
  configResolved({ test, configFile = 'vitest.config.js' }: ResolvedConfig): void {
    if (test?.env?.EXPROPRIATE_ENABLE !== 'true') return;
    const fix = switchOnIn('vitest', configFile);
    tellWorkersOf(`test.env sets the variable too late for the plugin. Instead, ${fix}`);
  },
};

/** The plugin for Vite and Vitest. */
function expropriate(options: PluginOptions = {}): NamedPlugin {
  const activated = activate(options);
  return { name: 'expropriate', ...(activated ? hooksWhenOn(activated) : HOOKS_WHEN_OFF) };
}

export = expropriate;
