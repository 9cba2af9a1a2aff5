import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { debug } from '../config/debug';
import {
  runCommonJs,
  wrapperVariablesOf,
  type Require,
  type RequireHandler,
} from '../copies/commonjs';
import { prepareCopy } from '../hosts/node/copies/commonjs/instance';
import { commonJsSource, sourceToCopy } from '../hosts/node/copies/commonjs/source';
import { requireFrom, resolve as resolveInNode } from '../hosts/node/lookup/resolve';
import { NodeModule, type LoadedModule } from '../hosts/node/internals';
import { isWorkingPrivately, restubbed, unstubbed } from '../isolation';
import { notFound, type Target } from '../mocks/modules';
import {
  entries,
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  hasOwn,
  isObject,
} from '../runtime/intrinsics';
import type { Located } from './origin';

/** The state of one `require('proxyquire')`. */
export interface Flags {
  callThru: boolean;
  preserveCache: boolean;
  /** As in the original, these stay set once any stub has had the flag. */
  hasHadGlobal?: boolean;
  hasHadRuntimeGlobal?: boolean;
}

type Copies = Map<string, LoadedModule>;

/** A file that does not exist is known by its whole name, extension and all. */
const identify = (specifier: string, from: string): string =>
  resolveInNode(specifier, from, 'require').target?.id ??
  (specifier.startsWith('.') ? resolve(dirname(from), specifier) : specifier);

const has = (stub: unknown, flag: string): stub is Record<string, unknown> =>
  isObject(stub) && hasOwn(stub, flag);

const isGlobalStub = (stub: unknown): boolean =>
  has(stub, '@global') || has(stub, '@runtimeGlobal');

function fillNames(stub: unknown, real: unknown): void {
  if (!isObject(stub) || !isObject(real)) return;
  for (const name of getOwnPropertyNames(real)) {
    if (!hasOwn(stub, name)) {
      Reflect.defineProperty(stub, name, getOwnPropertyDescriptor(real, name)!);
    }
  }
}

/** As the original does, this writes into the caller's own stub: suites count on it. */
function fillFromReal(stub: unknown, real: unknown): void {
  fillNames(stub, real);
  if (typeof stub === 'function' && typeof real === 'function') {
    fillNames(stub.prototype, real.prototype);
  }
}

function isCopyable({ id, url }: Target): boolean {
  if (!url.startsWith('file:') || id.endsWith('.node')) return false;
  return !commonJsSource(id, { fresh: true }).isModule();
}

const callsThrough = (stub: unknown, flags: Flags): boolean =>
  has(stub, '@noCallThru') ? !stub['@noCallThru'] : flags.callThru;

/** While `work` runs, a null stub is absent for every module that loads, as it is in the original. */
function withAbsent<T>(stubs: Map<string, unknown>, work: () => T): T {
  if (![...stubs.values()].includes(null)) return work();
  const load = NodeModule._load;
  NodeModule._load = function (specifier, parent, ...rest) {
    const importer = parent?.loaded === false && !isWorkingPrivately() && parent.filename;
    if (importer && unstubbed(() => stubs.get(identify(specifier, importer))) === null) {
      throw notFound(specifier, importer, 'require');
    }
    return load.call(this, specifier, parent, ...rest);
  };
  try {
    return work();
  } finally {
    NodeModule._load = load;
  }
}

function stubsById(given: object, root: string, flags: Flags): Map<string, unknown> {
  for (const [key, stub] of entries(given)) {
    flags.hasHadGlobal ||= isGlobalStub(stub);
    flags.hasHadRuntimeGlobal ||= has(stub, '@runtimeGlobal');
    // It has no real module to call through to. Most often the path was written from the test.
    const needsReal =
      flags.callThru && flags.preserveCache && stub !== null && callsThrough(stub, flags);
    if (key.startsWith('.') && needsReal) requireFrom(root).resolve(key);
  }
  return new Map(entries(given).map(([key, stub]) => [identify(key, root), stub]));
}

export function loadWithStubs(
  { file: root, from, parent }: Located,
  given: object,
  flags: Flags,
): unknown {
  if (isBuiltin(root)) return process.getBuiltinModule(root);
  const cache = NodeModule._cache;
  const stubs = stubsById(given, root, flags);
  /** While there is one, it stands for the module cache, so that all is instantiated again. */
  let copies: Copies | undefined;
  const loading: Copies = new Map();

  function inEmptyCache<T>(work: () => T): T {
    const outer = copies;
    copies = new Map();
    try {
      return work();
    } finally {
      copies = outer;
    }
  }

  function copyOf(file: string, importer: NodeJS.Module | undefined, isRoot = false): unknown {
    const known = copies?.get(file) ?? loading.get(file);
    if (known) return known.exports;

    const copy = prepareCopy(file, sourceToCopy(file, { fresh: true }), { from, parent: importer });
    const { module } = copy;
    const require: RequireHandler = (specifier, real) =>
      unstubbed(() => answer(specifier, module, isRoot, real));
    loading.set(file, module);
    // A shared module that requires this one back must not start a second, unstubbed one.
    if (isRoot) cache[root] = module;
    try {
      runCommonJs(copy, wrapperVariablesOf(copy, { require }));
      copies?.set(file, module);
      return module.exports;
    } finally {
      loading.delete(file);
    }
  }

  function realModule(specifier: string, importer: LoadedModule, real: Require): unknown {
    const target = copies && resolveInNode(specifier, importer.filename, 'require').target;
    if (target && isCopyable(target)) return copyOf(target.id, importer);
    return restubbed(() => real(specifier));
  }

  function answer(
    specifier: string,
    importer: LoadedModule,
    isRoot: boolean,
    real: Require,
  ): unknown {
    const id = identify(specifier, importer.filename);
    const load = (): unknown => realModule(specifier, importer, real);
    if (stubs.has(id)) {
      const stub = stubs.get(id);
      if (stub === null) throw notFound(specifier, importer.filename, 'require');
      if (callsThrough(stub, flags)) fillFromReal(stub, load());
      if (isRoot || isGlobalStub(stub)) {
        debug(`stub matched '${specifier}' in ${importer.filename}`);
        return stub;
      }
    }
    return flags.hasHadRuntimeGlobal ? inEmptyCache(load) : load();
  }

  const shared = cache[root];
  const loadRoot = (): unknown => withAbsent(stubs, () => copyOf(root, parent, true));
  try {
    return flags.hasHadGlobal ? inEmptyCache(loadRoot) : loadRoot();
  } finally {
    if (shared && flags.preserveCache) cache[root] = shared;
    else delete cache[root];
    if (!flags.preserveCache) for (const id of stubs.keys()) delete cache[id];
  }
}
