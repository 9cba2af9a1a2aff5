// Namespaces as Vite's module runner has them: plain objects, with a getter for each export.
import type { Namespace } from '../../../../copies/host';
import type { ModuleInfo } from '../../../../mocks/modules';
import type { Receiver, Shape } from '../../../../mocks/routes/types';
import { isObject } from '../../../../runtime/intrinsics';
import { unwrapsDefaults } from './internals';

export const createNamespace = (): Namespace =>
  Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });

export function exportName(namespace: Namespace, name: string, get: () => unknown): void {
  Object.defineProperty(namespace, name, { get, enumerable: true, configurable: true });
}

/** As `export *` does. */
export function exportAll(namespace: Namespace, other: unknown): void {
  if (!isObject(other) || other === namespace) return;
  for (const name of Object.keys(other)) {
    const isTaken = name === 'default' || name === '__esModule' || name in namespace;
    if (!isTaken) exportName(namespace, name, () => (other as Namespace)[name]);
  }
}

/** Vitest takes the default export of compiled CommonJS for the default of the import. */
function defaultOf(exports: unknown): unknown {
  const isCompiled = isObject(exports) && Boolean((exports as Namespace).__esModule);
  return isCompiled && 'default' in exports && unwrapsDefaults() ? exports.default : exports;
}

const withoutViews = new WeakMap<Namespace, Namespace>();

/** Vitest finds on CommonJS even the names that no scan shows. */
function withNamesOf(exports: () => unknown, namespace: Namespace): Namespace {
  function get(_: Namespace, name: string): unknown {
    if (name === 'default') return defaultOf(exports());
    if (name in namespace) return namespace[name];
    // A promise for the namespace must not take it for another promise.
    return name === 'then' ? undefined : (exports() as Namespace | undefined)?.[name];
  }
  const view = new Proxy(namespace, { get });
  withoutViews.set(view, namespace);
  return view;
}

/** What a module that Vitest leaves to Node gets for one of ours. */
export const withoutInterop = (namespace: Namespace): Namespace =>
  withoutViews.get(namespace) ?? namespace;

/** Vitest takes an ES module that it leaves to Node for CommonJS too, if that has a default. */
export function withInteropOfExternal(namespace: Namespace, info: ModuleInfo): Namespace {
  const hasDefault = info.outline()?.exports.includes('default');
  if (!hasDefault || info.target.id.endsWith('.mjs') || !unwrapsDefaults()) return namespace;
  return withNamesOf(() => namespace.default, namespace);
}

export function namespaceOfCommonJs(exports: unknown): Namespace {
  const namespace = createNamespace();
  exportName(namespace, 'default', () => exports);
  exportAll(namespace, exports);
  return withNamesOf(() => exports, namespace);
}

/** The namespace that Node would have given for a shared module, of which Vitest gave this one. */
export function asInNode(namespace: Namespace, kind: ModuleInfo['kind']): Namespace {
  if (kind === 'module') return namespace;
  const isWhole = !('default' in namespace) || '__esModule' in namespace;
  return { default: isWhole ? namespace : namespace.default };
}

/** A barrel gains the names of each `export *` as that runs. In a cycle, some come after its mock has run. */
function withLateNames(real: () => Namespace | undefined, namespace: Namespace): Namespace {
  function caughtUp(name?: string | symbol): Namespace {
    const isLate = name === undefined || (!(name in namespace) && name in (real() ?? {}));
    if (isLate) exportAll(namespace, real());
    return namespace;
  }
  return new Proxy(namespace, {
    get: (_, name) => Reflect.get(caughtUp(name), name),
    has: (_, name) => name in caughtUp(name),
    ownKeys: () => Reflect.ownKeys(caughtUp()),
  });
}

interface MockNamespace {
  namespace: Namespace;
  /** Gives what sets its values, once the module that it stands on has run. */
  receiverWith(real: Namespace | undefined): Receiver;
}

export function createMockNamespace(shape: Shape, standsOnCommonJs: boolean): MockNamespace {
  const { names, passesNames, passesDefault } = shape;
  const values = new Map<string, unknown>();
  const namespace = createNamespace();
  for (const name of names) exportName(namespace, name, () => values.get(name));

  let passedOn: Namespace | undefined;

  function receiverWith(real: Namespace | undefined): Receiver {
    passedOn = real;
    if (passesNames) exportAll(namespace, real);
    if (passesDefault) exportName(namespace, 'default', () => real?.default);
    return { names, real, set: (name, value) => values.set(name, value) };
  }

  if (passesNames) return { namespace: withLateNames(() => passedOn, namespace), receiverWith };
  const whole = (): unknown => values.get('default');
  return { namespace: standsOnCommonJs ? withNamesOf(whole, namespace) : namespace, receiverWith };
}
