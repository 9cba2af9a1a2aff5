// Sets a test's stubs aside while our own code runs, and puts them back. This file must work with
// every built-in removed, so it uses index loops and functions that it took at the start.
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys, setPrototypeOf } =
  Reflect;

type Key = string | symbol;
type Holder = Record<Key, unknown>;

/** What some objects held before any test ran. */
export interface Snapshot {
  holders: Holder[];
  keys: Key[];
  values: unknown[];
}

/** A chain, since an array could meet a stub. */
export interface SetAside {
  holder: Holder;
  key: Key;
  /** Absent if the test had removed the property. */
  stub?: PropertyDescriptor;
  /** The test made it permanent, so it is still there. */
  isStuck: boolean;
  next?: SetAside;
}

/** Each entry is an object, with the keys to note. By default those are its methods. */
export function snapshotOf(entries: [holder: object | undefined, keys?: Key[]][]): Snapshot {
  const snapshot: Snapshot = { holders: [], keys: [], values: [] };
  for (const [holder, keys] of entries as [Holder | undefined, Key[]?][]) {
    const isMethod = (key: Key): boolean =>
      typeof getOwnPropertyDescriptor(holder!, key)!.value === 'function';
    for (const key of holder ? (keys ?? ownKeys(holder).filter(isMethod)) : []) {
      if (holder![key] === undefined) continue;
      snapshot.holders.push(holder!);
      snapshot.keys.push(key);
      snapshot.values.push(holder![key]);
    }
  }
  return snapshot;
}

/** A test may have put `get` or `value` on `Object.prototype`. */
function bare(descriptor: PropertyDescriptor | undefined): PropertyDescriptor | undefined {
  if (descriptor) setPrototypeOf(descriptor, null);
  return descriptor;
}

function holds(holder: Holder, key: Key, value: unknown): boolean {
  try {
    return holder[key] === value;
  } catch {
    return false;
  }
}

export function setStubsAside(
  { holders, keys, values }: Snapshot,
  next?: SetAside,
): SetAside | undefined {
  for (let index = 0; index < keys.length; index++) {
    const holder = holders[index];
    const key = keys[index];
    if (holds(holder, key, values[index])) continue;
    const stub = bare(getOwnPropertyDescriptor(holder, key));
    const original = bare({
      value: values[index],
      writable: true,
      configurable: stub?.configurable ?? true,
    })!;
    next = { holder, key, stub, isStuck: !defineProperty(holder, key, original), next };
  }
  return next;
}

/** What every object or array would seem to have, if a test put it on their prototype. */
const MISLEADING = {
  __proto__: null,
  get: 1,
  set: 1,
  value: 1,
  writable: 1,
  then: 1,
  toJSON: 1,
  0: 1,
  1: 1,
};

/** Takes off a prototype what a test has added and ordinary code would stumble on. */
export function setAdditionsAside(
  prototype: object,
  count: number,
  next?: SetAside,
): SetAside | undefined {
  const keys = ownKeys(prototype);
  for (let index = keys.length > count ? keys.length - 1 : -1; index >= 0; index--) {
    const key = keys[index];
    const stub = bare(getOwnPropertyDescriptor(prototype, key))!;
    if (!stub.enumerable && !(key in MISLEADING)) continue;
    next = {
      holder: prototype as Holder,
      key,
      stub,
      isStuck: !deleteProperty(prototype, key),
      next,
    };
  }
  return next;
}

export function putStubsBack(first: SetAside | undefined): void {
  for (let each = first; each; each = each.next) {
    if (each.stub) defineProperty(each.holder, each.key, each.stub);
    else deleteProperty(each.holder, each.key);
  }
}
