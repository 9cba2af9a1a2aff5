// The load hook, written once for `module.register` and `module.registerHooks`. It runs among a
// test's stubs, and sets them aside only for a module that needs work.
import type { LoadFnOutput, LoadHookContext } from 'node:module';
import { isWorkingPrivately, withBuiltins } from '../../../../isolation';
import type { MaybePromise } from '../../../../pipeline/steps';
import { exec, includes, startsWith } from '../../../../shared/captured';
import { GENERATION, withoutGeneration } from '../../channel/protocol';
import { kindOf } from '../../formats';
import { sharedInstanceOf } from '../shared-instance';
import type { NextLoad, NextResolve } from './chain';
import { urlBehindFacade } from './imported-commonjs';
import type { HookParts } from './parts';
import { asFileResolver } from './reader';

const JSON_URL = /\.json(?:$|[?#])/;

function isSourceFile(url: string, { importAttributes }: LoadHookContext): boolean {
  const isJson = includes(url, '.json') && exec(JSON_URL, url) !== null;
  // Data that a loader turns into a module has no bindings, and could not import itself.
  const isData = isJson || importAttributes?.type !== undefined;
  // What node:test's `mock.module` serves under a file's URL is not that file.
  const isNodesMock = includes(url, 'node-test-mock=');
  return startsWith(url, 'file:') && !isData && !isNodesMock;
}

/**
 * After a mock has ended, cart.js runs again under a URL that has a generation in its query. It names
 * itself plain cart.js, so that the coverage of both instances is one row.
 */
function endingOf(url: string): string {
  if (!includes(url, GENERATION)) return '';
  return `\n//# sourceURL=${withBuiltins(() => withoutGeneration(url))}`;
}

function loadEsModule(
  { read, progress, timing }: HookParts,
  url: string,
  loaded: LoadFnOutput,
  nextResolve: NextResolve | undefined,
): MaybePromise<LoadFnOutput> {
  const instance = sharedInstanceOf(read(url, loaded), {
    format: loaded.format,
    ending: endingOf(url),
    resolve: nextResolve && asFileResolver(nextResolve),
    run: timing.run,
  });
  return timing.after(instance, ({ source, format, skipped }) => {
    progress.noteLoaded(url, skipped);
    return { ...loaded, format, source };
  });
}

export function load(
  parts: HookParts,
  requested: string,
  context: LoadHookContext,
  next: NextLoad,
): MaybePromise<LoadFnOutput> {
  const { timing } = parts;
  const served = parts.copyServerIfLoaded()?.serve(requested, next);
  if (served) return served;
  if (isWorkingPrivately() || !parts.transformsShared()) {
    return timing.ask(() => next(requested, context));
  }

  const url = urlBehindFacade(requested) ?? requested;
  const nextResolve = parts.progress.takeResolver(url);
  // The rest of the chain may change the context, so it is read first.
  const resolvedFormat = context.format;
  const isSource = isSourceFile(url, context);

  const answer = timing.ask(() => next(url, context));
  if (!isSource) return answer;

  return timing.after(answer, (loaded) => {
    const kind = kindOf(loaded.format);
    // A loader that was registered alone has no CommonJS hook beside it.
    if (kind === 'commonjs' && !parts.installer) {
      return parts.commonJs.load(requested, resolvedFormat, loaded);
    }
    if (kind !== 'module' || loaded.source == null) return loaded;
    return loadEsModule(parts, url, loaded, nextResolve);
  });
}
