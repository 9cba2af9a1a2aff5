// What the hooks remember of each ES module, from its resolution to after its load.
import { hardened } from '../../../../runtime/hardened';
import type { NextResolve } from './chain';

export interface Progress {
  /** A load hook is given no resolver, so this keeps the one by which its URL was found. */
  noteResolved(url: string, next: NextResolve): void;
  takeResolver(url: string): NextResolve | undefined;
  /** `skipped` says why the module is out of reach, if it is. */
  noteLoaded(url: string, skipped: string | undefined): void;
  /** Each loaded URL with that reason, or with an empty text. */
  loaded(): [url: string, skipped: string][];
}

export function createProgress(): Progress {
  const resolvers = hardened(new Map<string, NextResolve>());
  const reasons = hardened(new Map<string, string>());

  return {
    noteResolved(url, next) {
      if (!reasons.has(url)) resolvers.set(url, next);
    },
    takeResolver(url) {
      const next = resolvers.get(url);
      resolvers.delete(url);
      return next;
    },
    noteLoaded(url, skipped = '') {
      reasons.set(url, skipped);
    },
    loaded: () => [...reasons],
  };
}
