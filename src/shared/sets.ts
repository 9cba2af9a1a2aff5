interface SetsByKey<Key, Value> {
  get(key: Key): Set<Value> | undefined;
  set(key: Key, set: Set<Value>): unknown;
}

/** For a map that has a set under each key. */
export function addUnder<Key, Value>(sets: SetsByKey<Key, Value>, key: Key, value: Value): void {
  const set = sets.get(key) ?? new Set();
  set.add(value);
  sets.set(key, set);
}
