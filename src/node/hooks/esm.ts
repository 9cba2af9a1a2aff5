// The ESM hooks, written once for `module.register` and `module.registerHooks`.
import type {
  LoadFnOutput,
  LoadHookContext,
  ResolveFnOutput,
  ResolveHookContext,
} from 'node:module';
import { pathToFileURL } from 'node:url';
import type { ResolveFile } from '../../pipeline/barrels';
import type { CopyServer } from '../channel/copy-server';
import { GENERATION, MESSAGE, READY, SELF, type Definition } from '../channel/protocol';
import { urlBehindFacade } from './facade';
import { describeFormat, transformWithCoverage, sharedText } from '../coverage/with-coverage';
import { createImportedCommonJs } from './imported-commonjs';
import { isWorkingPrivately } from '../../pipeline/isolation';
import { toPath } from '../paths';
import { textOf } from './source-text';
import { awaited, type Steps } from '../../pipeline/steps';
import type { ModuleReader, NextLoad, NextResolve } from './types';

export interface EsmHooks {
  resolve(
    specifier: string,
    context: ResolveHookContext,
    next: NextResolve,
  ): Steps<ResolveFnOutput>;
  load(url: string, context: LoadHookContext, next: NextLoad): Steps<LoadFnOutput>;
  define(definition: Definition): void;
}

export interface HookSettings {
  /** They run on the thread of the modules, and so see `require` too. */
  sameThread: boolean;
  /** False while the hooks are there only because `load` needed them. */
  transformsShared(): boolean;
  /** A module that installs the registry, when no preload has. */
  runtime?: string;
}

/** Synchronous hooks also see `require`, which the CommonJS hook looks after. */
export const isRequire = ({ conditions }: { conditions?: Iterable<string> }): boolean =>
  conditions !== undefined &&
  (Array.isArray(conditions) ? conditions : [...conditions]).includes('require');

/** An instance that stands in for an earlier one takes its name, so that their coverage is one row. */
function endingOf(url: string): string {
  const plain = url.replace(new RegExp(`[?&]${GENERATION}=\\d+`), '');
  return plain === url ? '' : `\n//# sourceURL=${plain}`;
}

export function createEsmHooks({ sameThread, transformsShared, runtime }: HookSettings): EsmHooks {
  const seen = new Map<string, string>();
  /** The rest of the resolve chain, from the resolution of each URL until its load. */
  const resolvers = new Map<string, NextResolve>();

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
      return yield* transformWithCoverage(request, resolveFile);
    },
  };

  let copies: CopyServer | undefined;
  const copyServer = (): CopyServer =>
    (copies ??= (
      require('../channel/copy-server') as typeof import('../channel/copy-server')
    ).createCopyServer(reader));

  const commonJs = createImportedCommonJs(sameThread, (url, loaded) =>
    reader.read(url, loaded, undefined),
  );

  return {
    define: (definition) => copyServer().define(definition),

    *resolve(specifier, context, next) {
      const { parentURL } = context;
      if (specifier === SELF) return { url: parentURL!, format: 'module', shortCircuit: true };
      if (specifier.startsWith(MESSAGE)) return yield* copyServer().answer(specifier, next);
      const routed = (specifier.startsWith(READY) ? copyServer() : copies)?.route(
        specifier,
        context,
      );
      if (routed) return routed;
      if (sameThread && isRequire(context)) return yield* awaited(next(specifier, context));
      const behind = commonJs.resolveBehind(specifier);
      if (behind) return behind;

      const resolved = yield* copies?.mocks.isNeeded()
        ? copies.mocks.resolve(specifier, context, next)
        : awaited(next(specifier, context));
      commonJs.noteResolved(resolved.url, parentURL);
      if (!seen.has(resolved.url)) resolvers.set(resolved.url, next);
      return resolved;
    },

    *load(requested, context, next) {
      const served = copies?.serve(requested, next);
      if (served) return served;
      if (isWorkingPrivately() || !transformsShared()) {
        return yield* awaited(next(requested, context));
      }

      const url = urlBehindFacade(requested) ?? requested;
      const nextResolve = resolvers.get(url);
      resolvers.delete(url);
      const hint = context.format;
      // Data that a loader turns into a module has no bindings, and could not import itself.
      const isData = context.importAttributes?.type !== undefined || /\.json(?:$|[?#])/.test(url);
      const loaded = yield* awaited(next(url, context));
      if (isData || !url.startsWith('file:')) return loaded;
      // Registered on its own, the loader has no CommonJS hook beside it.
      if (loaded.format?.startsWith('commonjs') && !runtime) {
        return yield* commonJs.load(requested, hint, loaded);
      }
      if (!loaded.format?.startsWith('module') || loaded.source == null) return loaded;

      const runnable = yield* reader.read(url, loaded, nextResolve);
      seen.set(url, runnable.skipped ?? '');
      return { ...loaded, source: sharedText(url, runnable, false, endingOf(url)) };
    },
  };
}
