// What the ESM hooks do when an import leads to CommonJS. Mostly the CommonJS hook will see it.
import type { LoadFnOutput, LoadHookContext } from 'node:module';
import { readText, withoutByteOrderMark } from '../../config/files';
import { capabilities, hasHooksThread, isMarkedForCommonJsLoader } from '../capabilities';
import { behindFacade, facadeFor, urlBehindFacade } from './facade';
import { sharedText, type Runnable } from '../coverage/with-coverage';
import { NodeModule } from '../node-module';
import { toPath } from '../paths';
import { currentProject } from '../../pipeline/project';
import { textOf } from './source-text';
import type { Steps } from '../../pipeline/steps';
import { publishedBy } from '../../pipeline/on-disk';
import { hardened } from '../../runtime/hardened';

type Format = LoadHookContext['format'];

export interface ImportedCommonJs {
  /** The resolution of a facade's own import. */
  resolveBehind(specifier: string): { url: string; format: Format; shortCircuit: true } | undefined;
  noteResolved(url: string, parentURL: string | undefined): void;
  /** `requested` may be the URL behind a facade. `hint` is the format that resolution gave. */
  load(requested: string, hint: Format, loaded: LoadFnOutput): Steps<LoadFnOutput>;
}

/** On the modules' own thread, the entry point may be resolved before there is a hook to see it. */
function isEntryPoint(file: string): boolean {
  try {
    return NodeModule.createRequire(file).resolve(process.argv[1]) === file;
  } catch {
    return false;
  }
}

/** If not, Node compiles the source that the load hooks gave, where the CommonJS hook cannot see it. */
function reachesCommonJsHook(
  loaded: LoadFnOutput,
  onDisk: string | undefined,
  sameThread: boolean,
): boolean {
  if (loaded.source == null) return true;
  if (!sameThread) return false;
  if (!capabilities.reloadsCommonJsUnasked) return isMarkedForCommonJsLoader(loaded);
  return !hasHooksThread() && withoutByteOrderMark(textOf(loaded.source)) === onDisk;
}

export function createImportedCommonJs(
  sameThread: boolean,
  read: (url: string, loaded: LoadFnOutput) => Steps<Runnable>,
): ImportedCommonJs {
  /** These get no facade: the entry point, and what a loader's own `require` asks for. */
  const wantedAsIs = hardened(new Set<string>());
  const compiledByLoader = hardened(new Set<string>());
  /** Other loaders go by the format that resolution gave, so the import behind a facade keeps it. */
  const formatsBehind = new Map<string, Format>();

  return {
    resolveBehind: (url) =>
      formatsBehind.has(url)
        ? { url, format: formatsBehind.get(url), shortCircuit: true }
        : undefined,

    noteResolved(url, parentURL) {
      if (parentURL === undefined || compiledByLoader.has(parentURL)) wantedAsIs.add(url);
    },

    *load(requested, hint, loaded) {
      const url = urlBehindFacade(requested) ?? requested;
      const [file, project] = [toPath(url), currentProject()];
      if (project.whyExcluded(file)) return loaded;
      const onDisk = readText(file);
      const published =
        url === requested && !wantedAsIs.has(url) ? publishedBy(project, file, onDisk) : [];
      if (published.length > 0 && !(sameThread && isEntryPoint(file))) {
        formatsBehind.set(behindFacade(url), hint);
        return { format: 'module', source: facadeFor(url, file, published), shortCircuit: true };
      }
      if (reachesCommonJsHook(loaded, onDisk, sameThread)) return loaded;
      compiledByLoader.add(url);
      const runnable = yield* read(url, loaded);
      return {
        ...loaded,
        format: runnable.formatForNode(loaded.format!),
        source: sharedText(file, runnable, true),
      };
    },
  };
}
