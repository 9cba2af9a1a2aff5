// Sets a test's stubs aside while our own code runs, and puts them back. This file must work with
// every built-in removed, so it uses index loops and functions that it took at the start.
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys, setPrototypeOf } =
  Reflect;

type Key = string | symbol;
type Holder = Record<Key, unknown>;

export interface Watched {
  /** A runner's stand-in for one of Node's modules may lack it. */
  holder: object | undefined;
  /** By default, those of all its methods. */
  keys?: Key[];
}

/** What some properties held before any test ran. Three flat lists are the quickest to compare. */
export interface Snapshot {
  holders: Holder[];
  keys: Key[];
  values: unknown[];
}

/** One stub. They form a chain, since adding to an array could itself meet a stub. */
export interface SetAside {
  holder: Holder;
  key: Key;
  /** Absent if the test had removed the property. */
  stub?: PropertyDescriptor;
  /** The test made it permanent, so it is still there. */
  isStuck: boolean;
  next?: SetAside;
}

/** What every object or array would seem to have, if a test put it on their prototype. */
const MISLEADING = ['get', 'set', 'value', 'writable', 'then', 'toJSON', 0, 1];

function methodOf(holder: Holder, key: Key): unknown {
  const value = getOwnPropertyDescriptor(holder, key)?.value;
  return typeof value === 'function' ? value : undefined;
}

export function snapshotOf(watched: Watched[]): Snapshot {
  const snapshot: Snapshot = { holders: [], keys: [], values: [] };
  for (const entry of watched) {
    const holder = entry.holder as Holder | undefined;
    if (!holder) continue;

    (entry.keys ?? ownKeys(holder)).forEach((key) => {
      const value = entry.keys ? holder[key] : methodOf(holder, key);
      if (value === undefined) return;
      snapshot.holders.push(holder);
      snapshot.keys.push(key);
      snapshot.values.push(value);
    });
  }
  return snapshot;
}

/** It has no prototype, since a test may have put `get` or `value` on `Object.prototype`. */
function descriptorOf(holder: Holder, key: Key): PropertyDescriptor | undefined {
  const descriptor = getOwnPropertyDescriptor(holder, key);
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

function putOriginalBack(holder: Holder, key: Key, value: unknown, next?: SetAside): SetAside {
  const stub = descriptorOf(holder, key);
  const configurable = stub?.configurable ?? true;
  const original = { __proto__: null, value, writable: true, configurable };
  const isStuck = !defineProperty(holder, key, original);
  return { holder, key, stub, isStuck, next };
}

/** Gives `chain`, with the stubs that it found in front. */
export function setStubsAside(snapshot: Snapshot, chain?: SetAside): SetAside | undefined {
  const { holders, keys, values } = snapshot;
  let index = nextChanged(snapshot, 0);
  while (index < keys.length) {
    chain = putOriginalBack(holders[index], keys[index], values[index], chain);
    index = nextChanged(snapshot, index + 1);
  }
  return chain;
}

function takeOff(holder: Holder, key: Key, next?: SetAside): SetAside | undefined {
  const stub = descriptorOf(holder, key);
  if (!stub) return next;
  const isStuck = !deleteProperty(holder, key);
  return { holder, key, stub, isStuck, next };
}

/** Whether `setAdditionsAside` would find anything. */
export function hasAdditions(prototype: object): boolean {
  for (const key in prototype) if (key in prototype) return true;
  for (let index = 0; index < MISLEADING.length; index++) {
    if (MISLEADING[index] in prototype) return true;
  }
  return false;
}

/** Takes off a prototype what a test has added and ordinary code would stumble on. */
export function setAdditionsAside(prototype: object, chain?: SetAside): SetAside | undefined {
  const holder = prototype as Holder;
  for (const key in holder) chain = takeOff(holder, key, chain);
  for (let index = 0; index < MISLEADING.length; index++) {
    const key = MISLEADING[index];
    if (key in holder) chain = takeOff(holder, `${key}`, chain);
  }
  return chain;
}

export function searchStubs(
  chain: SetAside | undefined,
  test: (stub: SetAside) => boolean,
): SetAside | undefined {
  let stub = chain;
  while (stub && !test(stub)) stub = stub.next;
  return stub;
}

export function putStubsBack(chain: SetAside | undefined): void {
  for (let each = chain; each; each = each.next) {
    if (each.stub) defineProperty(each.holder, each.key, each.stub);
    else deleteProperty(each.holder, each.key);
  }
}
