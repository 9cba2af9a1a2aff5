// What the mocks give a host for as long as one `mock()` is in force.
import type { Receiver, Shape } from '../load/types';
import type { Request } from '../modules';
import type { KeyRule } from '../plan/key-rules';

export interface StandingMock {
  /** Whether it answers this `require`. The newest mock that does wins. */
  answers(request: Request): boolean;
  /** What that `require` is to give. */
  exportsFor(request: Request): unknown;
  /** Present with the option `imports`. */
  imports?: ImportedMock;
}

/** `rule` and `module` are plain data, since a host may resolve imports on another thread. */
export interface ImportedMock {
  rule: KeyRule;
  /** Absent for `missing()`. */
  module?: {
    shape: Shape;
    realUrl?: string;
    /** It is a Proxy, to be asked for whatever an importer needs. */
    answersAnyName: boolean;
  };
  /** To be called when such a module runs. */
  fill?(receiver: Receiver): void;
}
