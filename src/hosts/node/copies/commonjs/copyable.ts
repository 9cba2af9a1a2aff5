// Transforms a CommonJS file and compiles it to a function, of which each call is a copy.
import { pathToFileURL } from 'node:url';
import { compileFunction, constants } from 'node:vm';
import { cannotCopy } from '../../../../errors';
import { quietly } from '../../../../isolation';
import { once } from '../../../../shared/once';
import { readOutline } from '../../../../pipeline/lazy-transform';
import { runSync } from '../../../../pipeline/steps';
import { AFTER_BODY, WRAPPER_PARAMETERS } from '../../../../protocol';
import type { Outline } from '../../../../transform/types';
import { capabilities } from '../../capabilities';
import { isMeasuringCoverage, mustUseEval, padded } from '../../coverage/measuring';
import { transformForNode } from '../../transform';
import { describeFormat } from '../../formats';
import { selfUnderRequire } from '../../hooks/required-modules';
import { importStandIn, withStandIns } from '../../../../copies/stand-ins';
import { CANNOT_STRIP, canStripTypes, stripTypes } from '../../strip-types';
import { isPreloaded } from '../../thread/loading';
import { announceSourceMap } from './announce-map';

/** What the require hooks made of a file. */
export interface Compiled {
  code: string;
  format?: string;
}

export interface Variant {
  ignoreMarks?: boolean;
  replace?: string[];
}

/**
 * It takes Node's five arguments, and then: the copy's `import()`, a function to hand a tail to,
 * `anchorText`, and a value for each name in `shadowed`.
 */
type Wrapper = (...args: unknown[]) => unknown;

interface Surroundings {
  /** The names on it shadow the globals, whenever they are put there. */
  scope?: object;
  shadowed: string[];
  /** Where its `import()` from text seems to come from. */
  url?: string;
}

export interface Copyable {
  /** Why a copy of it is out of reach. */
  skipped?: string;
  anchorText?: string;
  outline(): Outline | undefined;
  evaluatesImports(): boolean;
  wrapper(surroundings: Surroundings): Wrapper;
}

interface Script {
  /** What stack traces and coverage call it. */
  name: string;
  body: string;
  parameters: string[];
}

const importModuleDynamically = constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;

/** Node warns of that constant on its first use, which must not be the user's. */
const spendLoaderWarning = once((): void => {
  quietly(() => compileFunction("import('node:vm')", [], { importModuleDynamically })());
});

function withoutTypes(body: string, file: string): string {
  if (!canStripTypes()) throw cannotCopy(file, CANNOT_STRIP);
  const sourceUrl = capabilities.strippedCommonJsHasUrl ? pathToFileURL(file).href : file;
  const { code, ending } = stripTypes(body, sourceUrl);
  return code + ending;
}

/** Under coverage the length must stay, and then the padding has spaces to give. */
function withSourceUrl({ name, body }: Script): string {
  const ending = `\n//# sourceURL=${name}`;
  const hasRoom = body.endsWith(' '.repeat(ending.length));
  return (hasRoom ? body.slice(0, -ending.length) : body) + ending;
}

function compile(script: Script, { scope, shadowed, url }: Surroundings): Wrapper {
  const parameters = [...script.parameters, ...shadowed];
  // V8 would reuse what it compiled from the same text and parameters with no scope, and ignore this one.
  if (scope) parameters.push(`${AFTER_BODY}scoped`);

  const body = url ? withSourceUrl(script) : script.body;
  return compileFunction(body, parameters, {
    filename: url ?? script.name,
    contextExtensions: scope ? [scope] : [],
    importModuleDynamically,
  }) as Wrapper;
}

/** A wrapper is compiled once for each list of shadowed names, unless it is tied to one copy. */
function wrappersOf(script: () => Script): Copyable['wrapper'] {
  const reusable = new Map<string, Wrapper>();
  return (surroundings) => {
    if (surroundings.scope || surroundings.url) return compile(script(), surroundings);

    const key = surroundings.shadowed.join();
    const wrapper = reusable.get(key) ?? compile(script(), surroundings);
    reusable.set(key, wrapper);
    return wrapper;
  };
}

export function makeCopyable(file: string, compiled: Compiled, variant: Variant): Copyable {
  const { code, format } = compiled;
  const module = { file, code, self: selfUnderRequire(file, format), ...describeFormat(format) };

  // With no preload the shared instance has no tail and no padding, and a copy must match its length.
  const isSharedPadded = isPreloaded();
  const keepLength = mustUseEval && !isSharedPadded ? true : undefined;
  // All copies share one compiled accessor, and a copy's scope may have an `eval` of its own.
  const request = { ...module, keepLength, ...variant, wantsOutline: true, setsTextsApart: false };
  const runnable = runSync(transformForNode(request));

  const ready = runnable.skipped === undefined ? runnable : undefined;
  const outline = once(() => (ready ? ready.outline() : readOutline(module)));

  function makeScript(): Script {
    // Most files have no `import()`, and then their outline need not be parsed.
    const calls = /\bimport\b/.test(code) ? outline() : undefined;
    if (calls?.evaluatesImports) spendLoaderWarning();

    const length = isMeasuringCoverage && isSharedPadded ? runnable.paddedLength : code.length;
    let body = calls ? withStandIns(runnable.code, calls) : runnable.code;
    body = padded(file, body, length);
    if (module.dialect?.typescript && !runnable.isStripped) body = withoutTypes(body, file);

    // A copy with `replace` and no map of its own goes by the compiler's.
    const name = runnable.ownName ? `${file}?${runnable.ownName}` : file;
    const usesEarlierMap = variant.replace && !runnable.ownName;
    announceSourceMap(name, usesEarlierMap ? code : body);

    const importName = calls ? importStandIn(calls) : `${AFTER_BODY}import`;
    const anchorName = ready?.anchor?.name ?? `${AFTER_BODY}anchor`;
    return { name, body, parameters: [...WRAPPER_PARAMETERS, importName, AFTER_BODY, anchorName] };
  }

  return {
    skipped: runnable.skipped,
    anchorText: ready?.anchor?.text,
    outline,
    evaluatesImports: once(() => code.includes('import(') && Boolean(outline()?.evaluatesImports)),
    wrapper: wrappersOf(once(makeScript)),
  };
}
