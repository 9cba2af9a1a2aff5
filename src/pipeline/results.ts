// What the pipeline gives back. `skipped` tells the two kinds apart.
import type { Outline, Skipped, Transformed } from '../transform/types';

export interface Ready extends Omit<Transformed, 'bindings' | 'outline'> {
  /** It has an `export *`. */
  hasStars: boolean;
  /** There is one only if it has stars, or the host wanted one. */
  outline(): Outline;
  published: string[];
}

export interface Untouched extends Skipped {
  /** The input, plus at most what settles a barrel. */
  code: string;
}

export type FileResult = Ready | Untouched;
