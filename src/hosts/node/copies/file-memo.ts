// Remembers what was made from files, and notices when one has changed.
import { statSync, type Stats } from 'node:fs';
import { readText } from '../../../config/files';

export interface FileMemo<T> {
  /** With `fresh`, it gives nothing if the file has changed since `set`. */
  get(file: string, options: { key?: string; fresh?: boolean }): T | undefined;
  /** `make` reads the file after its state is noted, so a change in between is seen next time. */
  set(file: string, make: () => T, key?: string): T;
}

interface Known<T> {
  value: T;
  /** Kept once the file is so old that any further write must change its times. */
  stats?: Stats;
  /** Kept if it was younger. */
  text?: string;
}

/** The coarsest clock of a common file system. */
const TICK_MS = 2000;

// Taken now, before a test can stub them.
const stat = statSync;
const { now } = Date;

function statsOf(file: string): Stats | undefined {
  try {
    return stat(file);
  } catch {
    return undefined;
  }
}

const ifSettled = (stats: Stats | undefined): Stats | undefined =>
  stats && now() - stats.ctimeMs > TICK_MS ? stats : undefined;

const isSame = (a: Stats, b: Stats): boolean =>
  a.ctimeMs === b.ctimeMs && a.mtimeMs === b.mtimeMs && a.size === b.size && a.ino === b.ino;

function isUnchanged(file: string, known: Known<unknown>): boolean {
  const stats = statsOf(file);
  if (known.stats) return stats !== undefined && isSame(stats, known.stats);
  if (readText(file) !== known.text) return false;

  // By now it may be old enough to be judged by its times, which is cheaper.
  known.stats = ifSettled(stats);
  return true;
}

export function createFileMemo<T>(): FileMemo<T> {
  const memo = new Map<string, Known<T>>();
  return {
    get(file, { key = file, fresh }) {
      const known = memo.get(key);
      if (!known) return undefined;
      return !fresh || isUnchanged(file, known) ? known.value : undefined;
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
