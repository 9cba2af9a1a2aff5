// Works out why a module is out of reach. This runs only on the way to an error.
import { isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { callerFiles } from '../../../config/caller';
import { isInNodeModules } from '../../../config/files';
import { toPath } from '../../../config/paths';
import { outOfReach } from '../../../errors';
import { outlineOnDisk } from '../../../pipeline/on-disk';
import { currentProject } from '../../../pipeline/project';
import { cellsOf } from '../../../runtime/cells/bindings';
import { hasTag } from '../../../runtime/intrinsics';
import { sharedModules } from '../../../runtime/registry/modules';
import { hasRunnerPlugin, runnerOfPlugin } from '../../../runtime/registry/runner';
import { builtinWith, capabilities } from '../capabilities';
import { engine } from '../engine';
import { NodeModule } from '../internals';
import { isPreloaded, reasonOfFile } from '../thread/loading';
import { resolve } from './resolve';
import { fileOfNamespace, seenByEsmHooks } from './untouched-namespace';

const NO_HOOK =
  'it was not transformed. Start Node with --import expropriate/register, or add the plugin or transformer for your runner.';
const NOT_BY_PLUGIN =
  "the plugin did not transform it, or it has not run. It may be excluded, marked 'none', mocked, or taken by another transform.";
const IGNORED_BY_JEST = "No pattern in 'transformIgnorePatterns' may match it.";
const NOTHING_TO_TRY = 'If it declares no export, pass its specifier.';
const BEFORE_HOOK =
  'it was loaded before the hook. Preload expropriate/register ahead of whatever loads it.';
const UNSEEN_IMPORTS = capabilities.hooksSeeRequiredImports
  ? ''
  : ' On this Node, no hook sees the imports of an ES module that was loaded by require(): import it instead.';
const REQUIRED_PAST_HOOKS =
  'it was loaded before the hook, or it is an ES module that was loaded by require(), which passes no hook here. Import it instead.';
const UNFINISHED =
  'it has not finished loading, as happens in a cycle. Call expropriate() once it has.';
const NOT_SOURCE =
  'it is built into Node or is not JavaScript source, so it has no bindings. Mock it with load().';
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

const notByPlugin = (): string =>
  runnerOfPlugin() === 'jest' ? `${NOT_BY_PLUGIN} ${IGNORED_BY_JEST}` : NOT_BY_PLUGIN;

/**
 * Whether `start` is on the stack, or imports a file that is. If a.js imports b.js, and b.js calls
 * `expropriate('./a.js')`, then a.js has not thrown: it is still to finish.
 */
function leadsToCaller(start: string): boolean {
  const callers = callerFiles();
  const files = new Set([start]);
  for (const file of files) {
    if (callers.includes(file)) return true;
    if (isInNodeModules(file)) continue;

    for (const { from } of outlineOnDisk(file)?.imports ?? []) {
      const { target } = resolve(from, file, 'import');
      if (target) files.add(target.id);
    }
  }
  return false;
}

function whyFile(file: string): string {
  if (isBuiltin(file) || /\.(?:json|node)$/.test(file)) return NOT_SOURCE;

  const [, reasonOfEsmHooks] = seenByEsmHooks().find(([url]) => toPath(url) === file) ?? [];
  const recorded =
    reasonOfFile(file) ||
    reasonOfFile(pathToFileURL(file).href) ||
    reasonOfEsmHooks ||
    currentProject().whyExcluded(file);
  if (recorded) return recorded;
  if (hasRunnerPlugin()) return notByPlugin();
  if (!isPreloaded()) return NO_HOOK;

  const required = NodeModule._cache[file];
  if (required?.loaded === false) return UNFINISHED;

  if (required && engine().importsOnly) return REQUIRED_PAST_HOOKS;

  // The ESM hooks gave it a tail, which has not run.
  if (reasonOfEsmHooks === '') return leadsToCaller(file) ? UNFINISHED : THREW;
  return required ? BEFORE_HOOK : `it has not been loaded, or ${BEFORE_HOOK}${UNSEEN_IMPORTS}`;
}

function whyUnknownNamespace(): string {
  if (hasRunnerPlugin()) return `${notByPlugin()} ${NOTHING_TO_TRY}`;
  const why = isPreloaded() ? BEFORE_HOOK + UNSEEN_IMPORTS : NO_HOOK;
  return `${why} If it is part of a cycle, it may not have finished loading. Pass its specifier for the exact reason.`;
}

/** For a class, or an instance of one, whose `#members` a compiler has taken away. */
function whyLowered(value: object): string | undefined {
  const records = sharedModules().filter(({ facts }) => facts.includes('"lowered"'));
  for (const { facts, read } of records.flatMap((record) => [...cellsOf(record).values()])) {
    if (!facts.lowered) continue;
    const maker = read();
    const isItsClass = typeof maker === 'function' && (value === maker || value instanceof maker);
    if (isItsClass) return LOWERED[facts.lowered];
  }
  return undefined;
}

function whyOtherValue(value: object): string {
  const inRunner = hasRunnerPlugin() ? ` If it is a module, ${notByPlugin()}` : '';
  return whyLowered(value) ?? NOT_A_MODULE + inRunner;
}

const explainFile = (id: string): Error => outOfReach(toPath(id), whyFile(toPath(id)));

function explainValue(value: object): Error {
  if (!hasTag(value, 'Module')) {
    const builtin = builtinWith(value);
    return builtin ? explainFile(builtin) : outOfReach('this value', whyOtherValue(value));
  }
  const namespace = value as Record<string, unknown>;
  const file = builtinWith(namespace.default) ?? fileOfNamespace(namespace);
  return file ? explainFile(file) : outOfReach('this module', whyUnknownNamespace());
}

export function explain(id: string | undefined, value?: object): Error {
  return id === undefined ? explainValue(value as object) : explainFile(id);
}
