// If a hook has resolved or loaded a file for `require`, Deno takes another way to run it, and fails
// there on an ES module that has imports. So where the hooks change nothing, they give no answer.
import {
  createRequire,
  type LoadFnOutput,
  type ResolveFnOutput,
  type ResolveHookSync,
} from 'node:module';
import { toPath } from '../../config/paths';
import { withBuiltins } from '../../isolation';
import { isAsOnDisk } from './own-loader';

const NO_ANSWER = { shortCircuit: false };

let isAskingDeno = false;

function isFileOf(url: string, specifier: string, parentURL: string | undefined): boolean {
  if (!url.startsWith('file:') || parentURL === undefined) return false;
  isAskingDeno = true;
  try {
    return createRequire(parentURL).resolve(specifier) === toPath(url);
  } catch {
    return false;
  } finally {
    isAskingDeno = false;
  }
}

/** Deno does not say whether another hook chose the file, so its own resolver is asked to agree. */
export const resolveRequire: ResolveHookSync = (specifier, context, next) => {
  const resolved = next(specifier, context);
  const isUsual =
    isAskingDeno || withBuiltins(() => isFileOf(resolved.url, specifier, context.parentURL));
  return isUsual ? (NO_ANSWER as ResolveFnOutput) : resolved;
};

export const unlessAsOnDisk = (url: string, loaded: LoadFnOutput): LoadFnOutput =>
  isAsOnDisk(url, loaded) ? (NO_ANSWER as LoadFnOutput) : loaded;
