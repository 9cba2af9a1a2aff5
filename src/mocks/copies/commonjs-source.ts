// Gets a CommonJS file ready for copying, once for as long as its text stays the same.
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction, constants } from 'node:vm';
import { capabilities } from '../../node/capabilities';
import {
  assertCanStripTypes,
  importStandIn,
  stripTypes,
  withStandIns,
} from '../../node/channel/copy-text';
import { isMeasuringCoverage, mustUseEval, padded } from '../../node/coverage/measuring';
import { describeFormat, transformWithCoverage } from '../../node/coverage/with-coverage';
import { privately, quietly, unstubbed } from '../../pipeline/isolation';
import { NodeModule, type Extension, type LoadedModule } from '../../node/node-module';
import { once } from '../../once';
import { outlineOnly } from '../../pipeline/with-cache';
import { nodeRegistry } from '../../node/state';
import { runSync } from '../../pipeline/steps';
import { AFTER_BODY, WRAPPER_PARAMETERS } from '../../protocol';
import { defineProperty } from '../../runtime/intrinsics';
import type { Outline } from '../../transform/types';
import { createFileMemo } from '../plan/file-memo';
import { cannotCopy } from '../../errors';
import { selfUnderRequire } from '../../node/hooks/required-modules';

/** Takes Node's five arguments, and then: the copy's `import()`, a taker for the tail, `anchorText`. */
export type Wrapper = (...args: unknown[]) => unknown;

export interface Surroundings {
  /** The names on it shadow the globals, whenever they are put there. */
  scope?: object;
  /** Further parameters. */
  shadowed: string[];
  /** Where its `import()` from text seems to come from. */
  url?: string;
}

export interface Copyable {
  /** Why a copy of it is out of reach. */
  skipped?: string;
  outline(): Outline | undefined;
  anchorText?: string;
  evaluatesImports(): boolean;
  wrapper(surroundings: Surroundings): Wrapper;
}

export interface Variant {
  ignoreMarks?: boolean;
  replace?: string[];
}

export interface CommonJsSource {
  /** False for a file that a handler turns straight into a value, as with JSON. */
  hasCode: boolean;
  /** True if Node would run it as an ES module. */
  isModule(): boolean;
  copyable(variant: Variant): Copyable;
}

interface Compiled {
  code: string;
  format?: string;
}

/** Passes a file through every require hook, and takes the code that Node would be given. */
function captureCode(file: string): Compiled | undefined {
  // A probe would run it. That it is an ES module is all that is asked of it here.
  if (capabilities.requiresMjsPastCompile && file.endsWith('.mjs')) {
    return { code: '', format: 'module' };
  }
  const probe = new NodeModule(file);
  let compiled: Compiled | undefined;
  probe._compile = (code, _, format) => void (compiled = { code, format });
  unstubbed(() => probe.load(file));
  return compiled;
}

/** Node forgets a source map with the module that brought it. */
const mapHolders = new Map<string, LoadedModule>();

/**
 * Node learns a source map only in `_compile`. So the code is compiled there too, and stopped
 * before it runs, at the moment when Node reads `exports`.
 */
function announceSourceMap(file: string, code: string): void {
  const isWanted = process.sourceMapsEnabled || isMeasuringCoverage;
  if (!isWanted || !code.includes('sourceMappingURL=')) return;
  const holder = new NodeModule(file);
  const stop = new Error('compiled');
  defineProperty(holder, 'exports', {
    get() {
      throw stop;
    },
  });
  mapHolders.set(file, holder);
  try {
    privately(() => holder._compile(code, file, 'commonjs'));
  } catch (error) {
    if (error !== stop) throw error;
  }
}

const importModuleDynamically = constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;

/** Node warns of that constant on its first use, which must not be the user's. */
const spendLoaderWarning = once((): void =>
  quietly(() => void compileFunction("import('node:vm')", [], { importModuleDynamically })()),
);

function assertStrippable(file: string): void {
  try {
    assertCanStripTypes();
  } catch (error) {
    throw cannotCopy(file, (error as Error).message);
  }
}

function makeCopyable(
  file: string,
  { code, format }: Compiled,
  { ignoreMarks, replace }: Variant,
): Copyable {
  const { isPreloaded } = nodeRegistry().hooks;
  const request = { file, code, self: selfUnderRequire(file, format), ...describeFormat(format) };
  const keepLength = (mustUseEval && !isPreloaded) || undefined;
  const runnable = runSync(
    transformWithCoverage({ ...request, keepLength, ignoreMarks, replace, wantsOutline: true }),
  );
  const name = runnable.ownName ? `${file}?${runnable.ownName}` : file;
  const anchor = runnable.skipped === undefined ? runnable.anchor : undefined;
  const outline = once(() =>
    runnable.skipped === undefined ? runnable.outline() : outlineOnly(request),
  );

  const text = once(() => {
    const calls = /\bimport\b/.test(code) ? outline() : undefined;
    const paddedLength = isMeasuringCoverage && isPreloaded ? runnable.paddedLength : code.length;
    let body = padded(
      file,
      calls ? withStandIns(runnable.code, calls) : runnable.code,
      paddedLength,
    );
    if (request.dialect?.typescript && !runnable.isStripped) {
      assertStrippable(file);
      const stripped = stripTypes(
        body,
        capabilities.strippedCommonJsHasUrl ? pathToFileURL(file).href : file,
      );
      body = stripped.code + stripped.ending;
    }
    announceSourceMap(name, replace && !runnable.ownName ? code : body);
    if (calls?.evaluatesImports) spendLoaderWarning();
    const extra = [
      calls ? importStandIn(calls) : `${AFTER_BODY}import`,
      AFTER_BODY,
      anchor?.name ?? `${AFTER_BODY}anchor`,
    ];
    return { body, parameters: [...WRAPPER_PARAMETERS, ...extra] };
  });
  function compile({ scope, shadowed, url }: Surroundings): Wrapper {
    const { body, parameters } = text();
    const ending = `\n//# sourceURL=${name}`;
    // Under coverage the length must stay, and the padding has spaces to give.
    const named = (): string =>
      (body.endsWith(' '.repeat(ending.length)) ? body.slice(0, -ending.length) : body) + ending;
    // V8 would reuse what it compiled from the same text and parameters with no scope, and ignore this one.
    const all = [...parameters, ...shadowed, ...(scope ? [`${AFTER_BODY}scoped`] : [])];
    return compileFunction(url ? named() : body, all, {
      filename: url ?? name,
      contextExtensions: scope ? [scope] : [],
      importModuleDynamically,
    }) as Wrapper;
  }
  const reusable = new Map<string, Wrapper>();
  function wrapper(surroundings: Surroundings): Wrapper {
    if (surroundings.scope || surroundings.url) return compile(surroundings);
    const key = surroundings.shadowed.join();
    if (!reusable.has(key)) reusable.set(key, compile(surroundings));
    return reusable.get(key)!;
  }
  return {
    skipped: runnable.skipped,
    outline,
    anchorText: anchor?.text,
    evaluatesImports: once(() => code.includes('import(') && Boolean(outline()?.evaluatesImports)),
    wrapper,
  };
}

function readSource(file: string): CommonJsSource {
  const compiled = captureCode(file);
  const variants = new Map<string, Copyable>();
  const copyable = (variant: Variant): Copyable => {
    const key = `${variant.ignoreMarks} ${variant.replace}`;
    if (!variants.has(key)) variants.set(key, makeCopyable(file, compiled!, variant));
    return variants.get(key)!;
  };
  const isModule = once(() => {
    const { format } = describeFormat(compiled?.format);
    if (!compiled || format) return format === 'module';
    const mayBeModule = /\b(?:import|export|await)\b/.test(compiled.code);
    return mayBeModule && copyable({}).outline()?.format === 'module';
  });
  return {
    hasCode: compiled !== undefined,
    isModule,
    copyable,
  };
}

const sources = createFileMemo<{ source: CommonJsSource; handler?: Extension }>();

/** `fresh` checks that the file and its handler are still as they were. */
export function commonJsSource(file: string, fresh: boolean): CommonJsSource {
  const known = sources.get(file, fresh);
  const handler = (): Extension | undefined => NodeModule._extensions[extname(file)];
  if (known && (!fresh || known.handler === handler())) return known.source;
  return sources.set(file, () => ({ source: readSource(file), handler: handler() })).source;
}
