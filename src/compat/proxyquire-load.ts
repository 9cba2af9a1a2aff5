import { debug } from '../config/log';
import { NodeModule, type LoadedModule } from '../node/node-module';
import { requireFrom } from '../node/lookup/resolve';
import { runCommonJsCopy, sourceToCopy } from '../mocks/copies/commonjs-copy';
import { commonJsSource } from '../mocks/copies/commonjs-source';
import { requestOf } from '../mocks/plan/keys';
import { notFound } from '../node/lookup/not-found';
import { entries, hasOwn, isObject, keys } from '../runtime/intrinsics';
import { nominalId } from '../node/lookup/key-rules';

export interface Flags {
  callThru: boolean;
  preserveCache: boolean;
}

type Require = (specifier: string) => unknown;

const identify = (specifier: string, from: string): string =>
  requestOf(specifier, from, 'require').target?.id ?? nominalId(specifier, from);

const flagOf = (stub: unknown, name: string): unknown =>
  isObject(stub) && hasOwn(stub, name) ? stub[name] : undefined;

/** As the original does, this writes into the caller's own stub: suites count on it. */
function fillMissingKeys(stub: unknown, real: unknown): void {
  if (!isObject(stub) || !isObject(real)) return;
  for (const key of Reflect.ownKeys(real)) {
    if (!hasOwn(stub, key)) {
      Reflect.defineProperty(stub, key, Reflect.getOwnPropertyDescriptor(real, key)!);
    }
  }
  if ([stub, real].every((each) => typeof each === 'function')) {
    fillMissingKeys(stub.prototype, real.prototype);
  }
}

const callsThrough = (stub: unknown, flags: Flags): boolean =>
  stub !== null && !(flagOf(stub, '@noCallThru') ?? !flags.callThru);

export function loadWithStubs(
  request: string,
  given: Record<string, unknown>,
  from: string,
  flags: Flags,
): unknown {
  const cache = NodeModule._cache;
  const root = requireFrom(from).resolve(request);
  const stubs = new Map(entries(given).map(([key, stub]) => [identify(key, root), stub]));
  for (const [key, stub] of entries(given)) {
    // It has no real module to call through to. Most often the path was written from the test.
    if (key.startsWith('.') && flags.preserveCache && callsThrough(stub, flags)) {
      requireFrom(root).resolve(key);
    }
  }
  const anyHas = (flag: string): boolean =>
    keys(given).some((key) => flagOf(given[key], flag) !== undefined);
  const isRuntimeGlobal = anyHas('@runtimeGlobal');
  /** While it is set, every module that is required is instantiated again, with the stubs. */
  let isGlobal = isRuntimeGlobal || anyHas('@global');
  const copies = new Map<string, LoadedModule>();

  function copyOf(file: string): unknown {
    try {
      return (
        copies.get(file) ??
        runCommonJsCopy(file, sourceToCopy(file), {
          from,
          require: (specifier, real) => answer(specifier, file, real),
          mockedImport: () => true,
          started(module) {
            copies.set(file, module);
            // A shared module that requires this one back must not start a second, unstubbed one.
            if (file === root) cache[root] = module;
          },
        }).module
      ).exports;
    } catch (error) {
      copies.delete(file);
      throw error;
    }
  }

  function unstubbedModule(specifier: string, importer: string, real: Require): unknown {
    const { id, url } = (isGlobal && requestOf(specifier, importer, 'require').target) || {};
    const isCopyable =
      url?.startsWith('file:') &&
      !/\.(?:node|json)$/.test(id!) &&
      !commonJsSource(id!, true).isModule();
    return isCopyable ? copyOf(id!) : real(specifier);
  }

  function answer(specifier: string, importer: string, real: Require): unknown {
    const id = identify(specifier, importer);
    if (!stubs.has(id)) return unstubbedModule(specifier, importer, real);
    debug(`stub matched '${specifier}' in ${importer}`);
    const stub = stubs.get(id);
    if (stub === null) throw notFound(specifier, importer, 'require');
    if (callsThrough(stub, flags)) {
      fillMissingKeys(stub, unstubbedModule(specifier, importer, real));
    }
    return stub;
  }

  const shared = cache[root];
  try {
    return copyOf(root);
  } finally {
    isGlobal = isRuntimeGlobal;
    if (shared && flags.preserveCache) cache[root] = shared;
    else delete cache[root];
    if (!flags.preserveCache) for (const id of stubs.keys()) delete cache[id];
  }
}
