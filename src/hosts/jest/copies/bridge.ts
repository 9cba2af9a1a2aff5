// What the part of this host that runs among the tests gets from the part that runs outside.
import type { Context } from 'node:vm';
import type { Target } from '../../../mocks/modules';
import type { RunnerMocks } from '../../common/runner';
import type { Internals } from './internals';
import type { Modules } from './modules';

export type RequireHandler = (specifier: string, from: string, real: () => unknown) => unknown;

export interface Bridge extends Omit<Internals, 'codeOf'>, Modules {
  context: Context;
  testFile: string;
  /** V8 may be measuring coverage. */
  isCounted: boolean;
  /** The names that Jest gives each CommonJS module besides Node's five. */
  injectedNames: string[];
  /** Jest 29 leaves `module.children` empty. */
  requiredBy(file: string): Target[];
  /** Whether a `require` gets `__mocks__/name.js` with no call of `jest.mock`, as that of a package does. */
  hasManualMock(specifier: string, from: string, file: string): boolean;
  filesBehindMock(file: string): string[];
  /** Every `require` goes through this handler from now on, or through none. */
  handleRequires(handler: RequireHandler | undefined): void;
  /** Has Jest import a file of ours, and fails the test if `wasSeen` does not know of that file's import. */
  proveImportsAreSeen(wasSeen: (importer: string) => boolean): void;
}

export interface InTest {
  mocksInJest(bridge: Bridge): RunnerMocks;
}
