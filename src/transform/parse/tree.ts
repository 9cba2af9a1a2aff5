import type { Comment } from 'acorn';
import type { NodeOf } from './ast';

/** What each parser gives, in acorn's shapes. */
export interface Tree {
  program: NodeOf<'Program'>;
  /** In the order of the source. */
  comments: Comment[];
}

/** How far a parser got. An error that names no place, or none at all, counts as the start. */
export const offsetOf = (error: unknown): number =>
  (error as { pos?: number } | undefined)?.pos ?? 0;

/** The result of the first attempt that succeeds. If all fail, the one that got furthest found the real mistake. */
export function firstThatParses<T>(attempts: (() => T)[]): T {
  let furthest: unknown;
  for (const attempt of attempts) {
    try {
      return attempt();
    } catch (error) {
      if (furthest === undefined || offsetOf(error) > offsetOf(furthest)) furthest = error;
    }
  }
  throw furthest;
}
