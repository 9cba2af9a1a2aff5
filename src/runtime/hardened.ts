// The registry is called from the user's modules, where a test may have removed or stubbed any
// built-in. So the collections that it uses carry their own copies of their methods.
import {
  defineProperty,
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  getPrototypeOf,
} from './intrinsics';

const { apply } = Reflect;
const RealWeakRef = globalThis.WeakRef;
const deref = RealWeakRef?.prototype.deref;

export function hardened<T extends object>(collection: T): T {
  const prototype = getPrototypeOf(collection);
  for (const name of getOwnPropertyNames(prototype)) {
    const descriptor = getOwnPropertyDescriptor(prototype, name) as PropertyDescriptor;
    defineProperty(collection, name, descriptor);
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

type Reader<T> = () => T | undefined;

function strongReader<T>(value: T): Reader<T> {
  return () => value;
}

/** It is a function apart, so that the closure holds the reference and not the value. */
function weakReader<T extends object>(reference: WeakRef<T>): Reader<T> {
  return () => apply(deref, reference, []) as T | undefined;
}

export function createLooseMap<T extends object>(): LooseMap<T> {
  const readers = hardened(new Map<string, Reader<T>>());
  return {
    get: (key) => readers.get(key)?.(),

    set(key, value, isWeak) {
      readers.set(key, isWeak ? weakReader(new RealWeakRef(value)) : strongReader(value));
    },

    values: () => [...readers.values()].flatMap((read) => read() ?? []),

    get size() {
      return readers.size;
    },
  };
}
