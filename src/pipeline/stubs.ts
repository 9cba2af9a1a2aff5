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

/** The index of the next property that has changed, or the length if none has. */
function nextChanged({ holders, keys, values }: Snapshot, index: number): number {
  try {
    while (index < keys.length && holders[index][keys[index]] === values[index]) index++;
  } catch {
    // A getter that throws is a stub too.
  }
  return index;
}

export function setStubsAside(snapshot: Snapshot, next?: SetAside): SetAside | undefined {
  const { holders, keys, values } = snapshot;
  for (let index = -1; (index = nextChanged(snapshot, index + 1)) < keys.length;) {
    const holder = holders[index];
    const key = keys[index];
    const stub = bare(getOwnPropertyDescriptor(holder, key));
    const original = {
      __proto__: null,
      value: values[index],
      writable: true,
      configurable: stub?.configurable ?? true,
    };
    next = { holder, key, stub, isStuck: !defineProperty(holder, key, original), next };
  }
  return next;
}

/** What every object or array would seem to have, if a test put it on their prototype. */
const MISLEADING = ['get', 'set', 'value', 'writable', 'then', 'toJSON', 0, 1];

function takeOff(holder: Holder, key: Key, next?: SetAside): SetAside | undefined {
  const stub = bare(getOwnPropertyDescriptor(holder, key));
  return stub ? { holder, key, stub, isStuck: !deleteProperty(holder, key), next } : next;
}

/** Takes off a prototype what a test has added and ordinary code would stumble on. */
export function setAdditionsAside(prototype: object, next?: SetAside): SetAside | undefined {
  for (const key in prototype) next = takeOff(prototype as Holder, key, next);
  for (let index = 0; index < MISLEADING.length; index++) {
    const key = MISLEADING[index];
    if (key in prototype) next = takeOff(prototype as Holder, `${key}`, next);
  }
  return next;
}

export function putStubsBack(first: SetAside | undefined): void {
  for (let each = first; each; each = each.next) {
    if (each.stub) defineProperty(each.holder, each.key, each.stub);
    else deleteProperty(each.holder, each.key);
  }
}
