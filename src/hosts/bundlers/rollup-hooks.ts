// Rollup's plugin interface, which Vite and Vitest share.
import { runAsync } from '../../pipeline/steps';
import { COMPONENT_FILE } from '../../transform/dialect';
import type { Activated } from '../plugin/activate';
import type { Definition, HostTraits, NamespaceSource } from '../plugin/definition';
import { sourceIn } from './queries';
import { VIRTUAL_SELF } from './rollup-imports';

export interface Context {
  meta?: { rolldownVersion?: string; viteVersion?: string };
  resolve(
    specifier: string,
    importer: string,
    options?: { skipSelf: boolean },
  ): Promise<{ id: string; external?: unknown } | null>;
  parse(code: string): unknown;
  addWatchFile(file: string): void;
}

interface Transformed {
  code: string;
  map: object | null;
  meta?: object;
}

export interface RollupHooks {
  transform(
    this: Context,
    code: string,
    id: string,
    options?: { ssr?: boolean },
  ): Promise<Transformed | null>;
}

/** What a dev server does otherwise than a build. */
export interface Manner {
  namespaceOf(options?: { ssr?: boolean }): NamespaceSource;
  keepsImports?(file: string): boolean;
  /** A `.cjs` file is CommonJS there, even if its text could be either. */
  runsCommonJs?(): boolean;
  /** Has the module transformed again when one of these files changes. */
  watch(context: Context, id: string, inputs: string[]): void;
}

export const IN_A_BUILD: Manner = {
  namespaceOf: () => ({ by: 'self-import', specifier: VIRTUAL_SELF }),
  watch: (context, _, inputs) => inputs.forEach((file) => context.addWatchFile(file)),
};

/** The option `external` is asked about each resolved id, and may claim even that of an entry. */
async function canImportItself(context: Context, id: string): Promise<boolean> {
  const found = await context.resolve(VIRTUAL_SELF, id, { skipSelf: false });
  return found?.id === id && !found.external;
}

export function rollupHooks(definition: () => Definition, manner = () => IN_A_BUILD): RollupHooks {
  return {
    async transform(code, id, options) {
      const source = sourceIn(id);
      if (!source) return null;
      const { file, query } = source;
      // In a build, a component may only pass on its script, which comes as a module of its own.
      const isScriptPart = id.includes('?vue&type=script');
      if (COMPONENT_FILE.test(file) && !isScriptPart && code.includes('?vue&type=script')) {
        return null;
      }
      const resolve = async (specifier: string, from: string): Promise<string | undefined> =>
        (await this.resolve(specifier, from))?.id;
      let namespace = manner().namespaceOf(options);
      if (namespace.by === 'self-import') {
        // A script is registered under its component's id, and has another namespace than that.
        const isPossible = !isScriptPart && (await canImportItself(this, id));
        if (!isPossible) namespace = { by: 'nothing' };
      }

      const keepsImports = manner().keepsImports?.(file);
      const isInRolldown = manner() === IN_A_BUILD && this.meta?.rolldownVersion !== undefined;
      // Rolldown refuses an `import` in a `.cjs` file, where Rollup takes any file for a module.
      const goesByExtension = isInRolldown || manner().runsCommonJs?.();
      const prefersModule = !goesByExtension || !file.endsWith('.cjs');
      // That is so in the module runner of Vite 5 and of most of 6. Only a later one tells its version.
      const copiesDefault = namespace.by === 'expression' && !this.meta?.viteVersion;
      const module = { file, query, code, prefersModule, namespace, copiesDefault };
      const input = { ...module, resolve, keepsImports, foldsConstants: isInRolldown };
      const { output, inputs } = await runAsync(definition().transform(input));
      manner().watch(this, id, inputs);
      return output ? { code: output.code, map: output.map ?? null } : null;
    },
  };
}

/** For a build that is repeated with a cache. */
export function rebuildHooks(activated: Activated, traits: () => HostTraits): object {
  let lastVersion: string | undefined;
  let hasOtherOptions = false;
  return {
    buildStart(this: Context): void {
      activated.reset();
      const { project, version } = activated(traits());
      // In the first build it differs too, since a cache that was handed in may have any options.
      hasOtherOptions = version !== lastVersion;
      lastVersion = version;
      if (project.file) this.addWatchFile(project.file);
    },
    shouldTransformCachedModule({ id }: { id: string }): true | null {
      const [file] = id.split('?');
      const mayBeStale = hasOtherOptions || activated(traits()).mayDependOnMore(file);
      // `null` leaves the question to the other plugins.
      return mayBeStale ? true : null;
    },
  };
}
