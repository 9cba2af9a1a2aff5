// Works out why a module is out of reach. This runs only on the way to an error.
import { isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isInNodeModules, readText } from '../../config/files';
import { outOfReach } from '../../errors';
import { SOURCE_FILE } from '../../transform/dialect';
import { hasTag } from '../../runtime/lookup';
import { toPath } from '../paths';
import { capabilities } from '../capabilities';
import { ask, canAsk } from '../channel/client';
import { privately, quietly } from '../../pipeline/isolation';
import { NodeModule } from '../node-module';
import { currentProject } from '../../pipeline/project';
import { builtinWith, nodeRegistry } from '../state';
import { outlineOnDisk } from '../../pipeline/on-disk';
import { cellsOf } from '../../runtime/cells';
import { callerFiles } from './caller';
import { isFailure, resolveVia } from './resolve';

const NO_HOOK =
  'it was not transformed. Start Node with --import expropriate/register, or add the plugin or transformer for your runner.';
const NOT_BY_PLUGIN =
  "the plugin did not transform it, or it has not run. It may be excluded, marked 'none', mocked, or taken by another transform.";
const BEFORE_HOOK =
  'it was loaded before the hook. Preload expropriate/register ahead of whatever loads it.';
const UNSEEN_IMPORTS = capabilities.hooksSeeRequiredImports
  ? ''
  : ' On this Node, no hook sees the imports of an ES module that was loaded by require(): import it instead.';
const UNFINISHED =
  'it has not finished loading, as happens in a cycle. Call expropriate() once it has.';
const NOT_A_MODULE =
  "it is not a module's namespace or exports, nor a class or instance with open #members. Pass the whole module (import * as m), or its specifier. #members need '// @expropriate intrusive' or the option 'intrusive', and a compiler that keeps them.";
const LOWERED = {
  decorators:
    'its class has decorators, and the compiler then turns its #members into something else at any target. Test them through its methods.',
  target:
    'the compiler turned the #members of its class into something else. Set its target to ES2022 or later.',
};
const THREW =
  'it threw while it was loading, or still waits on a top-level await. To reach a file that fails as it starts, use load() with the option replace.';

const seenByEsmHooks = (): [string, string][] =>
  nodeRegistry().hooks.esmGeneration > 0 && canAsk() ? ask('seen', null) : [];

/** A module that is still to finish can only be seen from one that it imports, or from itself. */
function leadsToCaller(start: string): boolean {
  const callers = callerFiles();
  const files = new Set([start]);
  for (const file of files) {
    if (callers.includes(file)) return true;
    for (const { from } of (isInNodeModules(file) ? undefined : outlineOnDisk(file)?.imports) ??
      []) {
      const found = resolveVia(from, file, 'import');
      if (!isFailure(found)) files.add(found.id);
    }
  }
  return false;
}

function builtinOf(value: object): string | undefined {
  const exports = hasTag(value, 'Module') ? (value as { default?: unknown }).default : value;
  return builtinWith(exports);
}

function whyLowered(value: object): string | undefined {
  const registry = nodeRegistry();
  for (const record of registry.byId.values().filter(({ facts }) => facts.includes('"lowered"'))) {
    for (const { facts, read } of cellsOf(record, registry).values()) {
      const maker = facts.lowered && (read() as new () => object);
      if (typeof maker === 'function' && (value === maker || value instanceof maker)) {
        return LOWERED[facts.lowered!];
      }
    }
  }
  return undefined;
}

function reasonFor(file: string): string {
  const { hooks } = nodeRegistry();
  if (isBuiltin(file) || /\.(?:json|node)$/.test(file)) {
    return 'it is built into Node or is not JavaScript source, so it has no bindings. Mock it with load().';
  }
  const asModule = seenByEsmHooks().find(([url]) => toPath(url) === file)?.[1];
  const recorded =
    hooks.skipped.get(file) ||
    hooks.skipped.get(pathToFileURL(file).href) ||
    asModule ||
    currentProject().whyExcluded(file);
  if (recorded) return recorded;
  if (nodeRegistry().runner) return NOT_BY_PLUGIN;
  if (!hooks.isPreloaded) return NO_HOOK;
  const loaded = NodeModule._cache[file];
  if (loaded?.loaded === false) return UNFINISHED;
  if (asModule === '') return leadsToCaller(file) ? UNFINISHED : THREW;
  return loaded ? BEFORE_HOOK : `it has not been loaded, or ${BEFORE_HOOK}${UNSEEN_IMPORTS}`;
}

/** Whether a module that the hooks saw has this namespace. Undefined if Node will not say. */
function hasNamespace(
  file: string,
  namespace: Record<string, unknown>,
  names: string[],
): boolean | undefined {
  try {
    const module = new NodeModule(file);
    // Node has this URL already, so it hands over the namespace and leaves the text unread.
    privately(() => quietly(() => module._compile('', file, 'module')));
    const own = Object.keys(module.exports).filter((name) => name !== '__esModule');
    return (
      own.length === names.length &&
      names.every((name) => Object.is(module.exports[name], namespace[name]))
    );
  } catch {
    return undefined;
  }
}

/** A namespace does not tell its URL, so it is sought among the files that were left untouched. */
function fileOfNamespace(namespace: Record<string, unknown>): string | undefined {
  const names = Object.getOwnPropertyNames(namespace).filter((name) => name !== '__esModule');
  const mayExportAll = (text = ''): boolean =>
    /export\s*\*/.test(text) || names.every((name) => text.includes(name));
  const candidates = seenByEsmHooks()
    .filter(([url, skipped]) => skipped !== '' && url === pathToFileURL(toPath(url)).href)
    .map(([url]) => toPath(url))
    .filter((file) => SOURCE_FILE.test(file) && mayExportAll(readText(file)))
    .sort((a, b) => Number(isInNodeModules(a)) - Number(isInNodeModules(b)));
  let unsure: string | undefined;
  for (const file of candidates) {
    const matches = hasNamespace(file, namespace, names);
    if (matches) return file;
    if (matches === undefined) unsure ??= file;
  }
  return unsure;
}

export function explain(id: string | undefined, value?: object): Error {
  const copyReason = value && nodeRegistry().hooks.skippedCopies.get(value);
  if (copyReason) return outOfReach('this copy', copyReason);
  const isModule = value !== undefined && hasTag(value, 'Module');
  const file =
    id ??
    (value && builtinOf(value)) ??
    (isModule ? fileOfNamespace(value as Record<string, unknown>) : undefined);
  if (file !== undefined) return outOfReach(toPath(file), reasonFor(toPath(file)));
  if (!isModule) {
    return outOfReach(
      'this value',
      (value && whyLowered(value)) ??
        NOT_A_MODULE + (nodeRegistry().runner ? ` If it is a module, ${NOT_BY_PLUGIN}` : ''),
    );
  }
  if (nodeRegistry().runner) return outOfReach('this module', NOT_BY_PLUGIN);
  const why = nodeRegistry().hooks.isPreloaded ? BEFORE_HOOK + UNSEEN_IMPORTS : NO_HOOK;
  return outOfReach(
    'this module',
    `${why} If it is part of a cycle, it may not have finished loading. Pass its specifier for the exact reason.`,
  );
}
