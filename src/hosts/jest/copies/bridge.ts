// What the part of this host that runs among the tests gets from the part that runs outside.
import type { Context } from 'node:vm';
import type { Resolution, Target, Via } from '../../../mocks/modules';
import type { RunnerMocks } from '../../common/runner';
import type { RunnersDescription } from '../../vm/runner';
import type { Internals } from './internals';

export type RequireHandler = (specifier: string, from: string, real: () => unknown) => unknown;

export interface Bridge extends Internals {
  context: Context;
  testFile: string;
  /** V8 may be measuring coverage. */
  isCounted: boolean;
  /** The names that Jest gives each CommonJS module besides Node's five. */
  injectedNames: string[];
  isModule(file: string): boolean;
  resolve(specifier: string, from: string, via: Via): Resolution;
  /** Jest 29 leaves `module.children` empty. */
  requiredBy(file: string): Target[];
  describe(file: string, replaced?: string[]): RunnersDescription;
  /** Every `require` goes through this handler from now on, or through none. */
  handleRequires(handler: RequireHandler | undefined): void;
}

export interface InTest {
  mocksInJest(bridge: Bridge): RunnerMocks;
}
