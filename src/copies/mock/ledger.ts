// What the mocks give a host for as long as one `mock()` is in force.
import type { Receiver, Shape } from '../../mocks/routes/types';
import type { Request, Target } from '../../mocks/modules';
import type { KeyRule } from '../../mocks/plan/key-rules';

export interface StandingMock {
  /** It is plain data, as `module` below is, since a host may resolve imports on another thread. */
  rule: KeyRule;
  /** Whether it answers this `require`. The newest mock that does wins. */
  answers(request: Request): boolean;
  /** What that `require` is to give. */
  exportsFor(request: Request): unknown;
  /** Present with the option `imports`. */
  imports?: ImportedMock;
}

export interface ImportedMock {
  /** Absent for `missing()`. */
  module?: {
    shape: Shape;
    /** The module that it stands on. Another loader may go by the format that it resolved to. */
    realUrl?: string;
    realFormat?: Target['format'];
    /** It is a Proxy, to be asked for whatever an importer needs. */
    answersAnyName: boolean;
  };
  /** To be called when such a module runs. The file that called `mock()` is to get one of its own. */
  fill?(receiver: Receiver, importer: { isForTest: boolean }): void;
}
