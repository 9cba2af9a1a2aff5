// The resolve hook, written once for `module.register` and `module.registerHooks`.
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { withBuiltins } from '../../../../isolation';
import { awaited, type Steps } from '../../../../pipeline/steps';
import { MESSAGE, READY, SELF } from '../../channel/protocol';
import { isRequire, type NextResolve } from './chain';
import type { HookParts } from './parts';

function importerItself({ parentURL }: ResolveHookContext): ResolveFnOutput {
  return { url: parentURL as string, format: 'module', shortCircuit: true };
}

function noteResolved(
  { commonJs, progress }: HookParts,
  { url }: ResolveFnOutput,
  parentURL: string | undefined,
  next: NextResolve,
): void {
  commonJs.noteResolved(url, parentURL);
  progress.noteResolved(url, next);
}

export function* resolve(
  parts: HookParts,
  specifier: string,
  context: ResolveHookContext,
  next: NextResolve,
): Steps<ResolveFnOutput> {
  const { parentURL } = context;
  if (specifier === SELF) return importerItself(context);
  if (specifier.startsWith(MESSAGE)) return yield* parts.copyServer().answer(specifier, next);
  if (specifier.startsWith(READY)) return parts.copyServer().resolveReady(specifier, context, next);

  const server = parts.copyServerIfLoaded();
  const routed = server?.modules.route(specifier, context);
  if (routed) return routed;

  if (parts.sameThread && isRequire(context)) return yield* awaited(next(specifier, context));

  const behindFacade = parts.commonJs.resolveBehindFacade(specifier);
  if (behindFacade) return behindFacade;

  const mocks = server?.mocks.isNeeded() ? server.mocks : undefined;
  if (mocks && parts.commonJs.requires(specifier, parentURL)) {
    const mocked = mocks.resolveRequire(specifier, parentURL as string);
    if (mocked) return mocked;
  }

  const resolved = mocks
    ? yield* mocks.resolve(specifier, context, next)
    : yield* awaited(next(specifier, context));
  noteResolved(parts, resolved, parentURL, next);
  return resolved;
}

/** Our own specifiers, and a facade's, are all URLs. The first letter rules most others out for free. */
function mayBeOurUrl(specifier: string): boolean {
  const first = specifier[0];
  if (first !== 'e' && first !== 'd' && first !== 'f') return false;
  return withBuiltins(() => /^(?:expropriate|data|file):/.test(specifier));
}

/**
 * On the modules' own thread, this answers the usual import with no generator and no built-in that a
 * test can stub, which spares setting the stubs aside. It gives nothing if `resolve` is needed.
 */
export function resolveAtOnce(
  parts: HookParts,
  specifier: string,
  context: ResolveHookContext,
  next: NextResolve,
): ResolveFnOutput | undefined {
  if (specifier === SELF) return importerItself(context);

  const server = parts.copyServerIfLoaded();
  if (server) {
    const known = server.modules.knownRoute(specifier, context);
    if (known) return known;
    if (server.modules.has(context.parentURL) || server.mocks.isNeeded()) return undefined;
  }
  if (mayBeOurUrl(specifier)) return undefined;

  const resolved = next(specifier, context) as ResolveFnOutput;
  if (!isRequire(context)) noteResolved(parts, resolved, context.parentURL, next);
  return resolved;
}
