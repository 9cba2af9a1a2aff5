// Adds to the rest of Deno's chain what Node's gives: the format of each module, and an error for a
// file that is not there.
import { existsSync } from 'node:fs';
import type { LoadHookSync, RegisterHooksOptions, ResolveHookSync } from 'node:module';
import { isInNodeModules } from '../../config/files';
import { toPath } from '../../config/paths';
import { needsNodeLoader } from '../../errors';
import { withBuiltins } from '../../isolation';
import { readOutline } from '../../pipeline/lazy-transform';
import { formatOf, isInCommonJsPackage } from '../../pipeline/formats';
import { SOURCE_FILE } from '../../transform/dialect';
import { isRequire } from '../node/hooks/esm/chain';
import { moveToFront } from '../node/thread/esm-hooks';
import { isLoadingCopy } from '../node/thread/loading';
import {
  apartFromCode,
  isMadeByDeno,
  LEFT_TO_DENO,
  resolveRequire,
  unlessAsOnDisk,
  unlessFromDeno,
} from './own-loader';

type NextResolve = Parameters<ResolveHookSync>[2];
type NextLoad = Parameters<LoadHookSync>[2];

// Taken now, before a test can stub it.
const { queueMicrotask } = globalThis;

/** Deno's own resolver, with its import map. A hook is the one way to it for another file. */
let resolveInDeno: NextResolve | undefined;

/** Deno takes a file for an ES module, unless its name or its package says that it may be CommonJS. */
function formatOfSource(file: string, code: string): string {
  if (file.endsWith('.cts')) return 'commonjs';
  const known = formatOf(file);
  if (known) return known;

  const mayBeCommonJs = isInNodeModules(file) || isInCommonJsPackage(file);
  return mayBeCommonJs ? (readOutline({ file, code })?.format ?? 'commonjs') : 'module';
}

function formatOfLoaded(url: string, source: unknown): string | undefined {
  if (!url.startsWith('file:') || typeof source !== 'string') return undefined;
  const file = toPath(url);
  if (file.endsWith('.json')) return 'json';
  return SOURCE_FILE.test(file) ? formatOfSource(file, source) : undefined;
}

const completeLoad =
  (next: NextLoad): NextLoad =>
  (url, context) => {
    const loaded = next(url, context);
    const format = loaded.format ?? withBuiltins(() => formatOfLoaded(url, loaded.source));
    return { ...loaded, format };
  };

/** For our own questions. An import that leads nowhere is left for Deno to report. */
function checkExists(url: string): void {
  if (!url.startsWith('file:') || existsSync(toPath(url))) return;
  const error = new Error(`Cannot find module '${toPath(url)}'`);
  throw Object.assign(error, { code: 'ERR_MODULE_NOT_FOUND' });
}

function completeResolve(next: NextResolve, isQuestion: () => boolean): NextResolve {
  return (specifier, context) => {
    const resolved = next(specifier, context);
    return withBuiltins(() => {
      if (isQuestion()) checkExists(resolved.url);
      return resolved.url.startsWith('node:') ? { ...resolved, format: 'builtin' } : resolved;
    });
  };
}

function adaptResolve(resolve: ResolveHookSync): ResolveHookSync {
  return (specifier, context, next) => {
    if (isRequire(context)) return resolveRequire(specifier, context, next);

    // A hook may have come in by `import { registerHooks }`, which Deno lets nobody wrap. The move
    // comes before the load, but not at once: Deno crashes if the chain changes while it resolves.
    if (!isLoadingCopy()) queueMicrotask(moveToFront);

    // Deno's own import is resolved while the hook runs. Any later call is a question of ours.
    let hasReturned = false;
    resolveInDeno = completeResolve(next, () => hasReturned);
    try {
      const resolved = resolve(specifier, context, resolveInDeno);
      return apartFromCode(resolved, context.importAttributes?.type);
    } finally {
      hasReturned = true;
    }
  };
}

const cannotMockData = (type: string): Error =>
  needsNodeLoader(
    'load',
    `Deno lets no module stand for an import of type '${type}'. Use replaceImports(), or the option replace.`,
  );

function adaptLoad(load: LoadHookSync): LoadHookSync {
  return (url, context, next) => {
    if (isRequire(context)) return unlessAsOnDisk(url, next(url, context));
    if (isMadeByDeno(url)) return LEFT_TO_DENO;

    const loaded = load(url, context, completeLoad(next));
    const type = context.importAttributes?.type;
    // A mock has no `file:` URL. This runs under a test's stubs, so the first letter has to tell.
    const isMock = url[0] !== 'f' && loaded.format === 'module';
    // Deno would read the code of a mock as the data that the import asks for.
    if (type !== undefined && isMock) throw cannotMockData(type);

    const isCode =
      type === undefined && (loaded.format === 'module' || loaded.format === 'commonjs');
    return isCode ? loaded : unlessFromDeno(url, loaded, type);
  };
}

export const adaptHooks = ({ resolve, load }: RegisterHooksOptions): RegisterHooksOptions => ({
  resolve: resolve && adaptResolve(resolve),
  load: load && adaptLoad(load),
});

export function resolveImport(specifier: string, parentURL: string): string {
  const context = { parentURL, conditions: ['node', 'import'], importAttributes: {} };
  if (!resolveInDeno) throw new Error('no ES module has been imported');
  return resolveInDeno(specifier, context).url;
}
