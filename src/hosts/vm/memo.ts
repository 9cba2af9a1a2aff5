/** A list in it counts by its items. */
export type Key = (string | string[] | undefined)[];

interface Memo<T> {
  /** Makes each value once. */
  (key: Key, make: () => T): T;
  clear(): void;
}

/** One level for each part, which spares joining long paths for each question. */
type Level = Map<unknown, unknown>;

const VALUE = Symbol('value');

export function createMemo<T>(): Memo<T> {
  const top: Level = new Map();

  const remembered = (key: unknown[], make: () => T): T => {
    let level = top;
    for (const part of key) {
      const name = Array.isArray(part) ? part.join() : part;
      if (!level.has(name)) level.set(name, new Map());
      level = level.get(name) as Level;
    }
    if (!level.has(VALUE)) level.set(VALUE, make());
    return level.get(VALUE) as T;
  };
  return Object.assign(remembered, { clear: () => top.clear() });
}
