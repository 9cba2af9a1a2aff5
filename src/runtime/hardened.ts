// The registry is called from the user's modules, where a test may have removed or stubbed any
// built-in. So what it uses carries its own copies of the methods.
import {
  defineProperty,
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  getPrototypeOf,
} from './intrinsics';

const { apply } = Reflect;
const Weak = globalThis.WeakRef;
const deref = Weak?.prototype.deref;

export function hardened<T extends object>(collection: T): T {
  const prototype = getPrototypeOf(collection);
  for (const name of getOwnPropertyNames(prototype)) {
    defineProperty(collection, name, getOwnPropertyDescriptor(prototype, name)!);
  }
  return collection;
}

/** A map in which some values are held only while something else holds them. */
export interface LooseMap<T> {
  get(key: string): T | undefined;
  set(key: string, value: T, isWeak?: boolean): void;
  values(): T[];
  /** How many keys were ever set. */
  readonly size: number;
}

export function createLooseMap<T extends object>(): LooseMap<T> {
  const readers = hardened(new Map<string, () => T | undefined>());
  const strong = (value: T) => () => value;
  const weak = (held: WeakRef<T>) => () => apply(deref, held, []) as T | undefined;
  return {
    get: (key) => readers.get(key)?.(),
    set: (key, value, isWeak) =>
      void readers.set(key, isWeak ? weak(new Weak(value)) : strong(value)),
    values: () => [...readers.values()].flatMap((read) => read() ?? []),
    get size() {
      return readers.size;
    },
  };
}
