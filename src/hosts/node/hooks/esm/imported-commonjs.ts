// What the ESM hooks do when an import leads to CommonJS. Mostly the CommonJS hook will see it.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput } from 'node:module';
import { readText, withoutByteOrderMark } from '../../../../config/files';
import { resolveAlong, toPath } from '../../../../config/paths';
import { onFirstNeed } from '../../../../isolation';
import { mayPublish } from '../../../../pipeline/known-result';
import { currentProject } from '../../../../pipeline/project';
import type { MaybePromise } from '../../../../pipeline/steps';
import { hardened } from '../../../../runtime/hardened';
import { capabilities, hasHooksThread, isMarkedForCommonJsLoader } from '../../capabilities';
import { textOf } from '../../formats';
import { guarded } from '../guard';
import { noteHandedOver, sharedInstanceOf } from '../shared-instance';
import type { Timing } from './chain';
import type { ReadModule } from './reader';
import { endsWith, slice } from '../../../../shared/captured';
import { REGISTRY_NAME } from '../../../../protocol';
import { literal } from '../../../../transform/literals';
import { SELF } from '../../channel/protocol';

type Format = LoadHookContext['format'];

/** All but `requires` may run under a test's stubs. */
export interface ImportedCommonJs {
  /** It answers only a facade's import of the module behind it. */
  resolveBehindFacade(specifier: string): ResolveFnOutput | undefined;
  noteResolved(url: string, parentURL: string | undefined): void;
  /** Whether it is a `require` in CommonJS that a loader compiled, which Node resolves as an import. */
  requires(specifier: string, parentURL: string | undefined): boolean;
  /** `requested` may be the URL behind a facade. */
  load(requested: string, resolvedFormat: Format, loaded: LoadFnOutput): MaybePromise<LoadFnOutput>;
}

const fromDisk = onFirstNeed((): typeof import('../../../../pipeline/on-disk') =>
  require('../../../../pipeline/on-disk'),
);

const isEntryPoint = (file: string): boolean => resolveAlong(file, [process.argv[1]]) === file;

export function createImportedCommonJs(
  sameThread: boolean,
  timing: Timing,
  read: ReadModule,
): ImportedCommonJs {
  /** These get no facade: the entry point, and what a loader's own `require` asks for. */
  const wantedAsIs = hardened(new Set<string>());
  const compiledByLoader = hardened(new Set<string>());
  /** Other loaders go by the format that resolution gave, so the import behind a facade keeps it. */
  const formatsBehind = hardened(new Map<string, Format>());

  /** It gives none for a module that must not have a facade. */
  function namesForFacade(url: string, file: string, onDisk: string | undefined): string[] {
    if (wantedAsIs.has(url) || onDisk === undefined) return [];
    if (!mayPublish(currentProject(), file, onDisk)) return [];
    const published = fromDisk().publishedBy(currentProject(), file, onDisk);
    // On the modules' own thread, the entry point may be resolved before there is a hook to see it.
    const isUnseenEntry = published.length > 0 && sameThread && isEntryPoint(file);
    return isUnseenEntry ? [] : published;
  }

  /** If not, Node compiles the source that the load hooks gave, where the CommonJS hook cannot see it. */
  function reachesCommonJsHook(loaded: LoadFnOutput, onDisk: string | undefined): boolean {
    if (loaded.source == null) return true;
    if (!sameThread) return false;
    if (!capabilities.reloadsCommonJsUnasked) return isMarkedForCommonJsLoader(loaded);
    return !hasHooksThread() && withoutByteOrderMark(textOf(loaded.source)) === onDisk;
  }

  function loadOurs(
    requested: string,
    url: string,
    resolvedFormat: Format,
    loaded: LoadFnOutput,
  ): MaybePromise<LoadFnOutput> {
    const file = toPath(url);
    const onDisk = readText(file);

    const isBehindFacade = url !== requested;
    const published = isBehindFacade ? [] : namesForFacade(url, file, onDisk);
    if (published.length > 0) {
      formatsBehind.set(behindFacade(url), resolvedFormat);
      return { format: 'module', source: facadeFor(url, file, published), shortCircuit: true };
    }
    if (reachesCommonJsHook(loaded, onDisk)) return loaded;

    compiledByLoader.add(url);
    const settings = { format: loaded.format, run: timing.run };
    return timing.after(sharedInstanceOf(read(url, loaded), settings), ({ source, format }) => {
      noteHandedOver(file, source);
      return { ...loaded, format, source };
    });
  }

  return {
    load(requested, resolvedFormat, loaded) {
      const url = urlBehindFacade(requested) ?? requested;
      const file = toPath(url);
      if (currentProject().whyExcluded(file)) return loaded;
      return guarded(file, '', () => loadOurs(requested, url, resolvedFormat, loaded)) ?? loaded;
    },

    resolveBehindFacade(url) {
      if (!formatsBehind.has(url)) return undefined;
      return { url, format: formatsBehind.get(url), shortCircuit: true };
    },

    requires(specifier, parentURL = '') {
      if (!compiledByLoader.has(parentURL)) return false;
      return !fromDisk().outlineOnDisk(toPath(parentURL))?.dynamicImports.includes(specifier);
    },

    noteResolved(url, parentURL) {
      if (parentURL === undefined || compiledByLoader.has(parentURL)) wantedAsIs.add(url);
    },
  };
}

const BEHIND_FACADE = '#expropriate-commonjs';

/** The facade takes the module's URL, so the module itself goes by this one. */
const behindFacade = (url: string): string => url + BEHIND_FACADE;

export const urlBehindFacade = (url: string): string | undefined =>
  endsWith(url, BEHIND_FACADE) ? slice(url, 0, -BEHIND_FACADE.length) : undefined;

/**
 * Node finds the names of an imported CommonJS module by scanning its text on disk, where published
 * names are not. Such a module is therefore imported through an ES module that adds them.
 */
function facadeFor(url: string, file: string, published: string[]): string {
  const real = literal(behindFacade(url));
  const exports = published.map(
    (name, index) => `
      const value${index} = read(${literal(name)});
      export { value${index} as ${name} };`,
  );
  return `
    import real from ${real};
    import * as self from ${literal(SELF)};
    export * from ${real};
    export default real;

    const read = ${REGISTRY_NAME}.hooks.joinFacade(${literal(file)}, self, real);
    ${exports.join('')}
    //# sourceURL=expropriate:facade`;
}
