// The resolve hook, written once for `module.register` and `module.registerHooks`. It runs among a
// test's stubs, and all that could meet one is inside `timing.run`.
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { startsWith } from '../../../../shared/captured';
import type { MaybePromise, Steps } from '../../../../pipeline/steps';
import type { ImportMocks } from '../../channel/import-mocks';
import { MESSAGE, READY, SELF } from '../../channel/protocol';
import { isRequire, type NextResolve } from './chain';
import type { HookParts } from './parts';

function importerItself({ parentURL }: ResolveHookContext): ResolveFnOutput {
  return { url: parentURL as string, format: 'module', shortCircuit: true };
}

export function resolve(
  parts: HookParts,
  specifier: string,
  context: ResolveHookContext,
  next: NextResolve,
): MaybePromise<ResolveFnOutput> {
  const { timing, commonJs, progress } = parts;
  const { parentURL } = context;

  if (specifier === SELF) return importerItself(context);
  if (startsWith(specifier, MESSAGE)) {
    return timing.run(() => parts.copyServer().answer(specifier, next));
  }
  if (startsWith(specifier, READY)) {
    return parts.copyServer().resolveReady(specifier, context, next);
  }

  const server = parts.copyServerIfLoaded();
  const routed = server?.modules.route(specifier, context);
  if (routed) return routed;

  if (parts.sameThread && isRequire(context)) return next(specifier, context);

  const behindFacade = commonJs.resolveBehindFacade(specifier);
  if (behindFacade) return behindFacade;

  function noted(resolved: ResolveFnOutput): ResolveFnOutput {
    commonJs.noteResolved(resolved.url, parentURL);
    progress.noteResolved(resolved.url, next);
    return resolved;
  }

  function* resolveWith(mocks: ImportMocks): Steps<ResolveFnOutput> {
    const isRequired = commonJs.requires(specifier, parentURL);
    const mocked = isRequired ? mocks.resolveRequire(specifier, parentURL as string) : undefined;
    return mocked ?? noted(yield* mocks.resolve(specifier, context, next));
  }

  if (server?.mocks.isNeeded()) return timing.run(() => resolveWith(server.mocks));
  const resolved = timing.ask(() => next(specifier, context));
  return timing.after(resolved, noted);
}
