// A live view of an object with some properties replaced. Every double that we make is one, unless
// it is plain data.
import { create, getOwnPropertyDescriptor, getPrototypeOf, hasOwn } from '../../runtime/intrinsics';
import { descriptorOf, isInstance, offers, propertyNames, type Properties } from './names';
import { boundTo, detached, needsRealReceiver, type Callable } from './receivers';
import { isNamespace } from './shape';
import { adopt, reportWrite } from './writes';

type Key = string | symbol;

export interface Overrides {
  /** Those that can be listed. A Proxy has more. */
  names(): string[];
  has(name: Key): boolean;
  /** `receiver` is the view, or an object that inherits from it. */
  get(name: Key, receiver?: unknown): unknown;
}

export interface OverlaySettings {
  /** The base is the user's own double, whose methods keep their state on it. */
  writesThrough?: boolean;
  /** The names of the overrides can be enumerated, even those that the base inherits. */
  listsInherited?: boolean;
  /** What to show in place of a value that is kept. */
  substitute?(value: unknown): unknown;
  construct?(args: unknown[], newTarget: Callable): object;
}

export const overridesOf = (values: object): Overrides => ({
  names: () => propertyNames(values),
  has: (name) => offers(values, name),
  get: (name) => detached(values, name),
});

export const only = (overrides: Overrides, isWanted: (name: Key) => boolean): Overrides => ({
  names: () => overrides.names().filter(isWanted),
  has: (name) => isWanted(name) && overrides.has(name),
  get: overrides.get,
});

const bases = new WeakMap<object, object>();

/** The object behind a view. Any other value is returned as it is. */
export const baseOf = (value: unknown): unknown => bases.get(value as object) ?? value;

/** The same, through any number of views. */
export const realBehind = (value: object): object =>
  bases.has(value) ? realBehind(baseOf(value) as object) : value;

const writingThrough = new WeakSet<object>();

/** Whether it is a view of the user's own double. A view of that must let writes through as well. */
export const writesToBase = (value: object): boolean => writingThrough.has(value);

/** The `Symbol.hasInstance` of a view whose `prototype` is not that of the real class. */
export const instanceCheck = (real: Callable, view: () => unknown) =>
  function (this: Callable, value: unknown): boolean {
    if (this === view()) return value instanceof real;
    return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
  };

/** A Proxy may not lie about its target, so that is a blank. console.log looks at it. */
function blankLike(base: object): object {
  const blank = typeof base === 'function' ? function () {}.bind(null) : {};
  return Object.setPrototypeOf(blank, {
    [Symbol.for('nodejs.util.inspect.custom')](this: object) {
      return { ...this };
    },
  });
}

/** Neither making the view nor writing to it changes `base`. */
export function overlay<T extends object>(
  base: T,
  overrides: Overrides,
  { writesThrough, listsInherited, substitute = (value) => value, construct }: OverlaySettings = {},
): T {
  const written = create(null) as Properties;
  const deleted = new Set<Key>();
  const isOurs = (name: Key): boolean => hasOwn(written, name) || overrides.has(name);
  const goesToBase = (name: Key): boolean => Boolean(writesThrough) && !isOurs(name);

  function kept(name: Key, receiver: unknown): unknown {
    const getter = descriptorOf(base, name)?.get;
    const isOnBase = writesThrough || !getter || (receiver === view && needsRealReceiver(getter));
    const value = Reflect.get(base, name, isOnBase ? base : receiver);
    const shown = value === base ? view : substitute(value);
    const mayHaveState = typeof base === 'function' || isInstance(base);
    const isMethod = mayHaveState && !writesThrough && !(name in Function.prototype);
    return shown === value && isMethod && needsRealReceiver(value) ? boundTo(base, value) : shown;
  }

  function get(name: Key, receiver: unknown): unknown {
    if (hasOwn(written, name)) return Reflect.get(written, name, receiver);
    if (deleted.has(name)) return undefined;
    return overrides.has(name) ? overrides.get(name, receiver) : kept(name, receiver);
  }

  function describe(name: Key): PropertyDescriptor | undefined {
    if (hasOwn(written, name)) return getOwnPropertyDescriptor(written, name);
    if (deleted.has(name)) return undefined;
    const own = getOwnPropertyDescriptor(base, name);
    if (!own && !overrides.names().includes(name as string)) return undefined;
    const enumerable = own?.enumerable ?? (listsInherited || !descriptorOf(base, name));
    // Listing the names must not run a getter, and a spy can only replace a value.
    return own?.get && !isNamespaceGetter(own)
      ? { get: () => get(name, view), enumerable, configurable: true }
      : { value: get(name, view), writable: true, enumerable, configurable: true };
  }

  /** Compilers and Vite give a namespace a getter for each export. */
  const isNamespaceGetter = ({ set }: PropertyDescriptor): boolean => !set && isNamespace(base);

  function define(name: Key, descriptor: PropertyDescriptor): boolean {
    if (goesToBase(name)) return Reflect.defineProperty(base, name, descriptor);
    const before = describe(name);
    if (before) Reflect.defineProperty(written, name, before);
    deleted.delete(name);
    Reflect.defineProperty(written, name, { ...descriptor, configurable: true });
    return reportWrite(view, name, before?.value);
  }

  function set(name: Key, value: unknown, receiver: object): boolean {
    if (receiver !== view) return Reflect.set(base, name, value, receiver);
    if (goesToBase(name)) return Reflect.set(base, name, value);
    return define(name, { value, writable: true, enumerable: describe(name)?.enumerable ?? true });
  }

  const view: T = new Proxy(blankLike(base) as T, {
    get: (_, name, receiver) => get(name, receiver),
    set: (_, name, value, receiver) => set(name, value, receiver),
    has: (_, name) => !deleted.has(name) && (name in base || isOurs(name)),
    ownKeys: () =>
      [
        ...new Set([...Reflect.ownKeys(base), ...overrides.names(), ...Reflect.ownKeys(written)]),
      ].filter((name) => !deleted.has(name)),
    getPrototypeOf: () => getPrototypeOf(base),
    getOwnPropertyDescriptor: (_, name) => describe(name),
    defineProperty: (_, name, descriptor) => define(name, descriptor),
    deleteProperty(_, name) {
      if (goesToBase(name)) return Reflect.deleteProperty(base, name);
      // A spy on an inherited method restores it by deleting its own.
      if (hasOwn(base, name)) deleted.add(name);
      delete written[name];
      return reportWrite(view, name);
    },
    apply: (_, self, args) => Reflect.apply(base as Callable, self, args),
    construct(_, args, newTarget) {
      // An instance takes its prototype from `new.target`, which is the real class where it can be.
      const isReal = newTarget === view && !isOurs('prototype');
      const target = (isReal ? base : newTarget) as Callable;
      return (
        construct?.(args, newTarget as Callable) ??
        Reflect.construct(base as Callable, args, target)
      );
    },
  });
  bases.set(view, base);
  if (writesThrough) writingThrough.add(view);
  return adopt(view, true);
}
