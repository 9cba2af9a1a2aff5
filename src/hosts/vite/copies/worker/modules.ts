// What Vite says of specifiers and modules. Each question is asked once for a test file.
import { isBuiltin } from 'node:module';
import { isAbsolute, normalize } from 'node:path';
import { readTextOrEmpty } from '../../../../config/files';
import { toPath, toPosix } from '../../../../config/paths';
import type { ModuleHost } from '../../../../mocks/host';
import {
  builtinTarget,
  fileTarget,
  resolutionOf,
  splitSuffix,
  type ModuleInfo,
  type Resolution,
  type Target,
  type Via,
} from '../../../../mocks/modules';
import { runAsync } from '../../../../pipeline/steps';
import { SOURCE_FILE } from '../../../../transform/dialect';
import { applyEdits } from '../../../../transform/emit/edits';
import { NOT_CODE } from '../../../bundlers/queries';
import { createAnswers } from '../../../vm/answers';
import { createMemo } from '../../../vm/memo';
import type { Provided } from '../../runner';
import { urlOfId, type Described, type Question, type Questions } from '../protocol';
import { connect } from './ask';
import { requireOf, type Internals } from './internals';
import type { NativeLoader } from './native-in-vm';

export interface Modules extends Required<Pick<ModuleHost, 'resolve' | 'rehearse'>> {
  describe(target: Target, replaced?: string[]): Described;
  codeOf(info: ModuleInfo): string;
  /** `rehearse`, where that can be awaited. */
  known<T>(work: () => T): Promise<T>;
  /** Whether Vitest leaves this file to Node. It must have been described. */
  isExternal(file: string): boolean;
  /** What the module runner takes for a target. */
  urlOf(target: Target): string;
  /** For the next test file. */
  forget(): void;
}

/** Vite's version stamps make no other instance. */
const STAMP = /[?&][vt]=\w+$/;
/** With a DOM, Vite has an empty module for each builtin. Vitest gives the real one. */
const BUILTIN_IN_BROWSER = '__vite-browser-external:';

/** A target that Vite has resolved has Vite's id as its `format`. */
export const viteIdOf = ({ id, format }: Target): string => format ?? toPosix(id);

function targetOfId(id: string): Target {
  const name = id.replace(BUILTIN_IN_BROWSER, '');
  if (isBuiltin(name)) return { ...builtinTarget(name), format: id };

  const [path, query] = id.replace(STAMP, '').split(/(?=\?)/, 2);
  if (!isAbsolute(path)) return { id, url: id, format: id };

  const isMadeByQuery = query !== undefined && (NOT_CODE.test(query) || !SOURCE_FILE.test(path));
  return { ...fileTarget(normalize(path), query), format: id, isMadeByQuery };
}

/** The text of CommonJS that Vitest leaves to Node, with `import()` as Vite would write it. */
function externalCommonJs(info: ModuleInfo): string {
  const edits = (info.outline()?.importCalls ?? []).map((start) => ({
    start,
    end: start + 'import'.length,
    text: '__vite_ssr_dynamic_import__',
  }));
  return applyEdits(readTextOrEmpty(info.target.id), edits);
}

export function createModules(
  provided: Provided,
  internals: Internals,
  native: () => NativeLoader,
): Modules {
  const answers = createAnswers(connect(provided, internals));
  const targets = createMemo<Target>();
  const descriptions = createMemo<Described>();
  const externals = new Set<string>();
  /** By the URL that Vite writes for each. */
  const ids = new Map<string, string>();

  function ask<Kind extends keyof Questions>(
    kind: Kind,
    ...args: Parameters<Questions[Kind]>
  ): ReturnType<Questions[Kind]> {
    return answers.get([kind, ...args] as unknown as Question) as ReturnType<Questions[Kind]>;
  }

  function describeAfresh(target: Target, replaced?: string[]): Described {
    const described = ask('describe', viteIdOf(target), replaced);
    if (described.isExternal) externals.add(target.id);
    for (const [specifier, id] of described.resolved ?? []) {
      answers.learn(['resolve', specifier, toPosix(target.id)], id);
    }
    return described;
  }

  const describe: Modules['describe'] = (target, replaced) =>
    descriptions([viteIdOf(target), replaced], () => describeAfresh(target, replaced));

  function resolveImport(specifier: string, from: string): Target {
    if (specifier.startsWith('data:')) return { id: specifier, url: specifier };
    // Neither an alias nor a plugin applies to an import in such a file.
    if (externals.has(from)) return native().resolveImport(specifier, from);

    // Vitest drops a fragment, and Vite 5 takes no URL.
    const [written, suffix = ''] = splitSuffix(specifier);
    const path = written.startsWith('file:') ? toPosix(toPath(written)) : written;
    const asked = suffix.startsWith('#') ? path : path + suffix;
    const id = ids.get(asked) ?? ask('resolve', asked, toPosix(from));
    if (id !== null) {
      ids.set(urlOfId(id, provided.root), id);
      return targetOfId(id);
    }
    if (isBuiltin(specifier)) return builtinTarget(specifier);
    throw Object.assign(new Error('Vite does not find it'), { code: 'ERR_MODULE_NOT_FOUND' });
  }

  /** Vitest leaves `require` to Node. */
  function resolveRequire(specifier: string, from: string): Target {
    const found = requireOf(internals, from).resolve(toPath(specifier));
    return isBuiltin(found) ? builtinTarget(found) : fileTarget(found);
  }

  function resolve(specifier: string, from: string, via: Via): Resolution {
    const find = via === 'import' ? resolveImport : resolveRequire;
    return resolutionOf(() => targets([specifier, from, via], () => find(specifier, from)));
  }

  function codeOf(info: ModuleInfo): string {
    if (info.kind === 'module') return ask('code', viteIdOf(info.target));
    return describe(info.target, info.replaced).code ?? externalCommonJs(info);
  }

  function urlOf(target: Target): string {
    const isLeftAsItIs = /^(?:node|data):/.test(target.url);
    if (isLeftAsItIs && !target.format?.startsWith(BUILTIN_IN_BROWSER)) return target.url;
    return urlOfId(viteIdOf(target), provided.root);
  }

  return {
    resolve,
    describe,
    codeOf,
    rehearse: answers.rehearse,
    known: (work) => runAsync(answers.rehearse(work, { canAwait: true })),
    isExternal: (file) => externals.has(file),
    urlOf,
    forget() {
      for (const each of [answers, targets, descriptions, ids]) each.clear();
    },
  };
}
