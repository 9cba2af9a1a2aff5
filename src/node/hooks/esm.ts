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
import {
  GENERATION,
  MESSAGE,
  READY,
  SELF,
  type Definition,
  type Message,
} from '../channel/protocol';
import { urlBehindFacade } from './facade';
import { describeFormat, transformWithCoverage, sharedText } from '../coverage/with-coverage';
import { createImportedCommonJs } from './imported-commonjs';
import { isWorkingPrivately, unstubbed, withBuiltins } from '../../pipeline/isolation';
import { toPath } from '../paths';
import { textOf } from './source-text';
import { awaited, type Steps } from '../../pipeline/steps';
import type { ModuleReader, NextLoad, NextResolve } from './types';
import { hardened } from '../../runtime/hardened';

export interface EsmHooks {
  resolve(
    specifier: string,
    context: ResolveHookContext,
    next: NextResolve,
  ): Steps<ResolveFnOutput>;
  load(url: string, context: LoadHookContext, next: NextLoad): Steps<LoadFnOutput>;
  /**
   * Answers the usual import with no generator and no built-in that a test can stub. It gives
   * nothing if `resolve` is needed.
   */
  resolveAtOnce(
    specifier: string,
    context: ResolveHookContext,
    next: NextResolve,
  ): ResolveFnOutput | undefined;
  /** Likewise for a copy or a mock, before `load`. */
  loadAtOnce(url: string): LoadFnOutput | undefined;
  define(definition: Definition): void;
  /** Answers by the chain that `READY` last came through. */
  reply(message: Message): Steps<unknown>;
}

export interface HookSettings {
  /** They run on the thread of the modules, and so see `require` too. */
  sameThread: boolean;
  /** False while the hooks are there only because `load` needed them. */
  transformsShared(): boolean;
  /** A module that installs the registry, when no preload has. */
  runtime?: string;
}

const { from: toArray, isArray } = Array;

/**
 * Synchronous hooks also see `require`, which the CommonJS hook looks after. Node's own conditions
 * come before any that the user added.
 */
export function isRequire({ conditions = [] }: { conditions?: Iterable<string> }): boolean {
  const all: string[] = isArray(conditions) ? conditions : withBuiltins(() => toArray(conditions));
  for (let index = 0; index < all.length; index++) {
    if (all[index] === 'require' || all[index] === 'import') return all[index] === 'require';
  }
  return false;
}

/** An instance that stands in for an earlier one takes its name, so that their coverage is one row. */
function endingOf(url: string): string {
  if (!url.includes(GENERATION)) return '';
  return `\n//# sourceURL=${url.replace(new RegExp(`[?&]${GENERATION}=\\d+`), '')}`;
}

const selfOf = ({ parentURL }: ResolveHookContext): ResolveFnOutput => ({
  url: parentURL!,
  format: 'module',
  shortCircuit: true,
});

export function createEsmHooks({ sameThread, transformsShared, runtime }: HookSettings): EsmHooks {
  const seen = hardened(new Map<string, string>());
  /** The rest of the resolve chain, from the resolution of each URL until its load. */
  const resolvers = hardened(new Map<string, NextResolve>());

  const reader: ModuleReader = {
    seen,
    *read(url, { format, source }, next, forCopy) {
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
        replace: forCopy?.replace,
        wantsOutline: forCopy !== undefined,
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
    (copies ??= unstubbed(() =>
      (
        require('../channel/copy-server') as typeof import('../channel/copy-server')
      ).createCopyServer(reader),
    ));

  const commonJs = createImportedCommonJs(sameThread, (url, loaded) =>
    reader.read(url, loaded, undefined),
  );

  let resolveAsReady: NextResolve | undefined;

  function noteResolved(url: string, parentURL: string | undefined, next: NextResolve): void {
    commonJs.noteResolved(url, parentURL);
    if (!seen.has(url)) resolvers.set(url, next);
  }

  return {
    define: (definition) => copyServer().define(definition),

    reply: (message) => copyServer().reply(message, resolveAsReady!),

    loadAtOnce: (url) => copies?.knownSource(url),

    resolveAtOnce(specifier, context, next) {
      if (specifier === SELF) return selfOf(context);
      const known = copies?.knownRoute(specifier, context);
      if (known) return known;
      const mayBeOurs = specifier[0] === 'e' || specifier[0] === 'd' || specifier[0] === 'f';
      if (
        copies?.isVirtual(context.parentURL) ||
        copies?.mocks.isNeeded() ||
        (mayBeOurs && withBuiltins(() => /^(?:expropriate|data|file):/.test(specifier)))
      ) {
        return undefined;
      }
      const resolved = next(specifier, context) as ResolveFnOutput;
      if (!isRequire(context)) noteResolved(resolved.url, context.parentURL, next);
      return resolved;
    },

    *resolve(specifier, context, next) {
      const { parentURL } = context;
      if (specifier === SELF) return selfOf(context);
      if (specifier.startsWith(MESSAGE)) return yield* copyServer().answer(specifier, next);
      const isReady = specifier.startsWith(READY);
      if (isReady) {
        // Node merges every context of a chain into one, so each question starts from this again.
        const first = { ...context };
        resolveAsReady = (name, asked) => next(name, { ...first, ...asked });
      }
      const routed = (isReady ? copyServer() : copies)?.route(specifier, context);
      if (routed) return routed;
      if (sameThread && isRequire(context)) return yield* awaited(next(specifier, context));
      const behind = commonJs.resolveBehind(specifier);
      if (behind) return behind;

      const resolved = yield* copies?.mocks.isNeeded()
        ? copies.mocks.resolve(specifier, context, next)
        : awaited(next(specifier, context));
      noteResolved(resolved.url, parentURL, next);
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
      // What `mock.module` serves under a file's URL is not that file.
      if (isData || url.includes('node-test-mock=') || !url.startsWith('file:')) return loaded;
      // Registered on its own, the loader has no CommonJS hook beside it.
      if (loaded.format?.startsWith('commonjs') && !runtime) {
        return yield* commonJs.load(requested, hint, loaded);
      }
      if (!loaded.format?.startsWith('module') || loaded.source == null) return loaded;

      const runnable = yield* reader.read(url, loaded, nextResolve);
      seen.set(url, runnable.skipped ?? '');
      return {
        ...loaded,
        format: runnable.formatForNode(loaded.format),
        source: sharedText(url, runnable, false, endingOf(url)),
      };
    },
  };
}
