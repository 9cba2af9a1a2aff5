// The ESM hooks, written once for `module.register` and `module.registerHooks`.
import type {
  LoadFnOutput,
  LoadHookContext,
  ResolveFnOutput,
  ResolveHookContext,
} from 'node:module';
import { pathToFileURL } from 'node:url';
import { readText, withoutByteOrderMark } from '../config/files';
import type { ResolveFile } from './barrels';
import type { CopyServer } from './copy-server';
import { MESSAGE, SCHEME, SELF } from './esm-protocol';
import { behindFacade, facadeFor, urlBehindFacade } from './facade';
import { describeFormat, forNode, sharedText, type Runnable } from './for-node';
import { isWorkingPrivately } from './isolation';
import { NodeModule } from './node-module';
import { toPath } from './paths';
import { currentProject } from './project';
import { awaited, type Steps } from './steps';

type MaybePromise<T> = T | Promise<T>;
export type NextResolve = (
  specifier: string,
  context?: Partial<ResolveHookContext>,
) => MaybePromise<ResolveFnOutput>;
export type NextLoad = (
  url: string,
  context?: Partial<LoadHookContext>,
) => MaybePromise<LoadFnOutput>;

export interface EsmHooks {
  resolve(
    specifier: string,
    context: ResolveHookContext,
    next: NextResolve,
  ): Steps<ResolveFnOutput>;
  load(url: string, context: LoadHookContext, next: NextLoad): Steps<LoadFnOutput>;
}

export interface HookSettings {
  /** They run on the thread of the modules, and so see `require` too. */
  sameThread: boolean;
  /** False while the hooks are there only because `load` needed them. */
  transformsShared(): boolean;
  /** A module that installs the registry, when no preload has. */
  runtime?: string;
}

/** What the copy server needs from the hooks. */
export interface ModuleReader {
  read(url: string, loaded: LoadFnOutput, next: NextResolve | undefined): Steps<Runnable>;
  seen: Map<string, string>;
}

const decoder = new TextDecoder();
export const textOf = (source: LoadFnOutput['source']): string =>
  typeof source === 'string' ? source : decoder.decode(source as Uint8Array);

/** Synchronous hooks also see `require`, which the CommonJS hook looks after. */
export const isRequire = ({ conditions }: { conditions?: Iterable<string> }): boolean =>
  conditions !== undefined &&
  (Array.isArray(conditions) ? conditions : [...conditions]).includes('require');

/** On this thread the entry point may have been resolved before there was a hook to see it. */
function isEntryPoint(file: string): boolean {
  try {
    return NodeModule.createRequire(file).resolve(process.argv[1]) === file;
  } catch {
    return false;
  }
}

export function createEsmHooks({ sameThread, transformsShared, runtime }: HookSettings): EsmHooks {
  const seen = new Map<string, string>();
  /** The rest of the resolve chain, from the resolution of each URL until its load. */
  const resolvers = new Map<string, NextResolve>();
  /** CommonJS that must not get a facade: the entry point, and what a loader's `require` asks for. */
  const wantedAsIs = new Set<string>();
  const compiledByLoader = new Set<string>();
  /** The format that resolution gave a module with a facade. Other loaders go by it. */
  const formatsBehind = new Map<string, LoadHookContext['format']>();

  const reader: ModuleReader = {
    seen,
    *read(url, { format, source }, next) {
      const resolveFile: ResolveFile | undefined =
        next &&
        ((specifier, from) => {
          const toFile = ({ url: found }: ResolveFnOutput): string => toPath(found);
          const result = next(specifier, {
            parentURL: pathToFileURL(from).href,
            importAttributes: {},
          });
          return result instanceof Promise ? result.then(toFile) : toFile(result);
        });
      const request = {
        file: toPath(url),
        code: textOf(source),
        // Node's own loader gives bytes, and a compiler gives text.
        looksUnchanged: typeof source !== 'string',
        self: SELF,
        runtime:
          runtime === undefined
            ? undefined
            : { module: runtime, commonjs: runtime, publishing: runtime },
        ...describeFormat(format),
      };
      return yield* forNode(request, resolveFile);
    },
  };

  let copies: CopyServer | undefined;
  const copyServer = (): CopyServer =>
    (copies ??= (require('./copy-server') as typeof import('./copy-server')).createCopyServer(
      reader,
    ));

  function* loadCommonJs(
    url: string,
    loaded: LoadFnOutput,
    hint: LoadHookContext['format'],
    mayUseFacade: boolean,
  ): Steps<LoadFnOutput> {
    const file = toPath(url);
    const project = currentProject();
    if (runtime || project.whyExcluded(file)) return loaded;
    const onDisk = readText(file);
    if (mayUseFacade) {
      const published = (require('./survey') as typeof import('./survey')).publishedBy(
        project,
        file,
        onDisk,
      );
      if (published.length > 0 && !(sameThread && isEntryPoint(file))) {
        formatsBehind.set(behindFacade(url), hint);
        return { format: 'module', source: facadeFor(url, file, published), shortCircuit: true };
      }
    }
    // Node compiles CommonJS that a loader supplied by itself, where the CommonJS hook cannot see it.
    const isSupplied =
      loaded.source != null &&
      (!sameThread || withoutByteOrderMark(textOf(loaded.source)) !== onDisk);
    if (!isSupplied) return loaded;
    compiledByLoader.add(url);
    const runnable = yield* reader.read(url, loaded, undefined);
    return { ...loaded, source: sharedText(file, runnable, true) };
  }

  return {
    *resolve(specifier, context, next) {
      const { parentURL } = context;
      if (specifier === SELF) return { url: parentURL!, format: 'module', shortCircuit: true };
      if (specifier.startsWith(MESSAGE)) return yield* copyServer().answer(specifier, next);
      const routed = (specifier.startsWith(SCHEME) ? copyServer() : copies)?.route(
        specifier,
        parentURL,
      );
      if (routed) return routed;
      if (sameThread && isRequire(context)) return yield* awaited(next(specifier, context));
      if (urlBehindFacade(specifier))
        return { url: specifier, format: formatsBehind.get(specifier), shortCircuit: true };

      const resolved = yield* awaited(next(specifier, context));
      if (parentURL === undefined || compiledByLoader.has(parentURL)) wantedAsIs.add(resolved.url);
      if (!seen.has(resolved.url)) resolvers.set(resolved.url, next);
      return resolved;
    },

    *load(requested, context, next) {
      const served = copies?.serve(requested, next);
      if (served) return served;
      if (isWorkingPrivately() || !transformsShared())
        return yield* awaited(next(requested, context));

      const behind = urlBehindFacade(requested);
      const url = behind ?? requested;
      const nextResolve = resolvers.get(url);
      resolvers.delete(url);
      const hint = context.format;
      const loaded = yield* awaited(next(url, context));
      if (!url.startsWith('file:')) return loaded;
      if (loaded.format?.startsWith('commonjs'))
        return yield* loadCommonJs(url, loaded, hint, !behind && !wantedAsIs.has(url));
      if (!loaded.format?.startsWith('module') || loaded.source == null) return loaded;

      const runnable = yield* reader.read(url, loaded, nextResolve);
      seen.set(url, runnable.skipped ?? '');
      return { ...loaded, source: sharedText(url, runnable, false) };
    },
  };
}
