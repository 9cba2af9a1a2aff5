// The load hook, written once for `module.register` and `module.registerHooks`.
import type { LoadFnOutput, LoadHookContext } from 'node:module';
import { isWorkingPrivately } from '../../../../isolation';
import { awaited, type Steps } from '../../../../pipeline/steps';
import { GENERATION } from '../../channel/protocol';
import { sharedText } from '../../coverage/runnable';
import { formatForNode } from '../../formats';
import type { NextLoad } from './chain';
import { urlBehindFacade } from './facade';
import type { HookParts } from './parts';

function isSourceFile(url: string, { importAttributes }: LoadHookContext): boolean {
  // Data that a loader turns into a module has no bindings, and could not import itself.
  const isData = importAttributes?.type !== undefined || /\.json(?:$|[?#])/.test(url);
  // What node:test's `mock.module` serves under a file's URL is not that file.
  const isNodesMock = url.includes('node-test-mock=');
  return url.startsWith('file:') && !isData && !isNodesMock;
}

/** An instance that stands in for an earlier one takes its name, so that their coverage is one row. */
function endingOf(url: string): string {
  if (!url.includes(GENERATION)) return '';
  const firstUrl = url.replace(new RegExp(`[?&]${GENERATION}=\\d+`), '');
  return `\n//# sourceURL=${firstUrl}`;
}

export function* load(
  parts: HookParts,
  requested: string,
  context: LoadHookContext,
  next: NextLoad,
): Steps<LoadFnOutput> {
  const served = parts.copyServerIfLoaded()?.serve(requested, next);
  if (served) return served;
  if (isWorkingPrivately() || !parts.transformsShared()) {
    return yield* awaited(next(requested, context));
  }

  const url = urlBehindFacade(requested) ?? requested;
  const nextResolve = parts.progress.takeResolver(url);
  // The rest of the chain may change the context, so it is read first.
  const resolvedFormat = context.format;
  const isSource = isSourceFile(url, context);

  const loaded = yield* awaited(next(url, context));
  if (!isSource) return loaded;

  // A loader that was registered alone has no CommonJS hook beside it.
  if (loaded.format?.startsWith('commonjs') && !parts.installer) {
    return yield* parts.commonJs.load(requested, resolvedFormat, loaded);
  }
  if (!loaded.format?.startsWith('module') || loaded.source == null) return loaded;

  const runnable = yield* parts.read(url, loaded, { nextResolve });
  parts.progress.noteLoaded(url, runnable.skipped);
  return {
    ...loaded,
    format: formatForNode(runnable, loaded.format),
    source: sharedText(url, runnable, endingOf(url)),
  };
}

/** Like `resolveAtOnce`, for a copy or a mock whose text is made already. */
export const loadAtOnce = (parts: HookParts, url: string): LoadFnOutput | undefined =>
  parts.copyServerIfLoaded()?.knownSource(url);
