// For a host whose own compiler decides things by a file's text, and which must therefore see the tree.
import type { Parsed } from './parse/parser';
import type { TransformInput } from './types';

export type Adaptation = Pick<
  TransformInput,
  'format' | 'pinned' | 'self' | 'sharesId' | 'useEval'
>;

export interface Adaptable {
  /** What it gives is put over the input. */
  adapt?(parsed: Parsed): Adaptation;
  /** What that depends on besides the tree. It goes into the key of the cache. */
  adaptsBy?: unknown[];
}
