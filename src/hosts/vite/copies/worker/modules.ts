// What Vite says of specifiers and modules. Each question is asked once for a test file.
import { isBuiltin } from 'node:module';
import { isAbsolute, normalize } from 'node:path';
import { toPath, toPosix } from '../../../../config/paths';
import {
  builtinTarget,
  fileTarget,
  resolutionOf,
  splitSuffix,
  type Resolution,
  type Target,
  type Via,
} from '../../../../mocks/modules';
import { createMemo } from '../../../vm/memo';
import type { RunnersDescription } from '../../../vm/runner';
import type { Located, Question, Questions } from '../protocol';
import { ask } from './ask';
import { isInForkedPool, requireOf, testFile, type Internals } from './internals';

export interface Modules {
  resolve(specifier: string, from: string, via: Via): Resolution;
  describe(target: Target, replaced?: string[]): RunnersDescription;
  codeOf(target: Target): string;
  /** What the module runner takes for a target. */
  urlOf(target: Target): string;
  /** For the next test file. */
  forget(): void;
}

/** Vite's version stamps make no other instance. */
const STAMP = /[?&][vt]=\w+$/;
/** With a DOM, Vite has an empty module for each builtin. Vitest gives the real one. */
const BUILTIN_IN_BROWSER = '__vite-browser-external:';

/** A target that an import led to has Vite's id as its `format`. */
export const viteIdOf = ({ id, format }: Target): string => format ?? toPosix(id);

function targetOf({ id }: Located): Target {
  const name = id.replace(BUILTIN_IN_BROWSER, '');
  if (isBuiltin(name)) return { ...builtinTarget(name), format: id };

  const [path, query] = id.replace(STAMP, '').split(/(?=\?)/, 2);
  const target = isAbsolute(path) ? fileTarget(normalize(path), query) : { id, url: id };
  return { ...target, format: id };
}

export function createModules(address: string, internals: Internals): Modules {
  const asker = { environment: internals.environment, readsFiles: isInForkedPool() };
  const answers = createMemo<unknown>();
  const targets = createMemo<Target>();

  function askOnce<Kind extends keyof Questions>(
    kind: Kind,
    question: Question<Kind>,
  ): ReturnType<Questions[Kind]> {
    const askNow = (): unknown =>
      ask(address, [kind, { ...question, ...asker, testFile: testFile() }]);
    return answers(
      [kind, ...Object.values(question as Record<string, string>)],
      askNow,
    ) as ReturnType<Questions[Kind]>;
  }

  const locate = (specifier: string, from: string): Located | null =>
    askOnce('resolve', { specifier, importer: toPosix(from) });

  function resolveImport(specifier: string, from: string): Target {
    if (specifier.startsWith('data:')) return { id: specifier, url: specifier };
    // Vitest drops a fragment.
    const [written, suffix] = splitSuffix(specifier);
    const found = locate(suffix?.startsWith('#') ? written : specifier, from);
    if (found) return targetOf(found);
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

  function urlOf(target: Target): string {
    if (target.format?.startsWith(BUILTIN_IN_BROWSER)) return `/@id/${target.format}`;
    if (!target.url.startsWith('file:')) return target.url;
    return locate(viteIdOf(target), testFile())?.url ?? target.url;
  }

  return {
    resolve,
    describe: (target, replaced) => askOnce('describe', { id: viteIdOf(target), replaced }),
    codeOf: (target) => askOnce('code', { id: viteIdOf(target) }),
    urlOf,
    forget() {
      answers.clear();
      targets.clear();
    },
  };
}
