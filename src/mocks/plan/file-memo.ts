import { statSync, type Stats } from 'node:fs';
import { readText } from '../../config/files';

interface Known<T> {
  value: T;
  /** Kept once the file is so old that any further write must change its times. */
  stats?: Stats;
  /** Kept if it was younger. */
  text?: string;
}

/** The coarsest clock of a common file system. */
const TICK_MS = 2000;
const [stat, { now }] = [statSync, Date];

const isSame = (a: Stats, b: Stats): boolean =>
  a.ctimeMs === b.ctimeMs && a.mtimeMs === b.mtimeMs && a.size === b.size && a.ino === b.ino;

const ifSettled = (stats: Stats | undefined): Stats | undefined =>
  stats && now() - stats.ctimeMs > TICK_MS ? stats : undefined;

function statsOf(file: string): Stats | undefined {
  try {
    return stat(file);
  } catch {
    return undefined;
  }
}

export interface FileMemo<T> {
  /** With `fresh`, it gives nothing if the file has changed since `set`. */
  get(file: string, fresh: boolean, key?: string): T | undefined;
  /** `make` reads the file after its state is noted, so a change in between is seen next time. */
  set(file: string, make: () => T, key?: string): T;
}

/** Remembers what was made from files. */
export function createFileMemo<T>(): FileMemo<T> {
  const memo = new Map<string, Known<T>>();
  return {
    get(file, fresh, key = file) {
      const known = memo.get(key);
      if (!known || !fresh) return known?.value;
      const stats = statsOf(file);
      if (known.stats) return stats && isSame(stats, known.stats) ? known.value : undefined;
      if (readText(file) !== known.text) return undefined;
      known.stats = ifSettled(stats);
      return known.value;
    },
    set(file, make, key = file) {
      const stats = ifSettled(statsOf(file));
      const text = stats ? undefined : readText(file);
      const value = make();
      memo.set(key, { stats, text, value });
      return value;
    },
  };
}
