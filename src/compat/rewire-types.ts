import type { Loose } from '../types';

export interface RewiredModule {
  /** Reads a top-level binding, a global or a dotted path. */
  __get__<T = Loose>(name: string): T;
  /** Writes one for this instance alone, and returns the undo. */
  __set__(name: string, value: unknown): () => void;
  __set__(values: Record<string, unknown>): () => void;
  /** Writes them for as long as the callback, or the promise that it returns, lasts. */
  __with__(name: string, value: unknown): <T>(callback: () => T) => T;
  __with__(values: Record<string, unknown>): <T>(callback: () => T) => T;
}
