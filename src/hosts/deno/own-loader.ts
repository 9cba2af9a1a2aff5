// The `next` that Deno gives a load hook reads every file as code: it compiles TypeScript that is
// imported as text, and makes text of WebAssembly. An answer with no source has Deno load the module
// as it does with no hook, so that is what we give wherever we have nothing to add.
import {
  createRequire,
  type LoadFnOutput,
  type ResolveFnOutput,
  type ResolveHookSync,
} from 'node:module';
import { exec, startsWith } from '../../shared/captured';
import { readText, withoutByteOrderMark } from '../../config/files';
import { toPath } from '../../config/paths';
import { withBuiltins } from '../../isolation';
import { SOURCE_FILE } from '../../transform/dialect';

export const LEFT_TO_DENO = { source: null, shortCircuit: true } as unknown as LoadFnOutput;

/** Deno names a doc test by its lines, as in `rate.ts#2-6.ts`. `next` would give all of rate.ts. */
const DOC_TEST = /#\d+-\d+\.\w+$/;

/** How a text ends that Deno has compiled. */
const INLINE_MAP = /\n\/\/# sourceMappingURL=data:.*$/;

/** Deno runs such a file as an empty module. */
const DECLARATIONS = /\.d\.[cm]?ts$/;

/** Whether the code that Deno runs for a URL is its own work, and not that file's. */
export const isMadeByDeno = (url: string): boolean =>
  exec(DOC_TEST, url) !== null || exec(DECLARATIONS, url) !== null;

/** If a module imports one URL both as code and as data, Deno asks the hooks for only one of the two. */
export function apartFromCode(resolved: ResolveFnOutput, type?: string): ResolveFnOutput {
  const { url } = resolved;
  const isData = type === 'text' || type === 'bytes';
  const isSource = isData && startsWith(url, 'file:') && exec(SOURCE_FILE, url) !== null;
  return isSource ? { ...resolved, url: `${url}?expropriate-data` } : resolved;
}

const isAsOnDisk = (url: string, { source }: LoadFnOutput): boolean =>
  withBuiltins(
    () =>
      url.startsWith('file:') &&
      typeof source === 'string' &&
      withoutByteOrderMark(source) === readText(toPath(url)),
  );

const isCompiled = ({ source }: LoadFnOutput): boolean =>
  typeof source === 'string' && exec(INLINE_MAP, source) !== null;

/** For a module that is not loaded as JavaScript. What another hook has made of it is kept. */
export function unlessFromDeno(url: string, loaded: LoadFnOutput, type?: string): LoadFnOutput {
  const isFromDeno = isAsOnDisk(url, loaded) || (type !== undefined && isCompiled(loaded));
  return isFromDeno ? LEFT_TO_DENO : loaded;
}

/**
 * If a hook has resolved or loaded a file for `require`, Deno takes another way to run it, and fails
 * there on an ES module that has imports. So where the hooks change nothing, they give no answer.
 */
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
