// The modules that Vitest does not run itself: installed packages, and whatever is required.
import type { StandingMock } from '../../../../copies/mock/ledger';
import type { Namespace } from './internals';

export interface NativeModules {
  /** The result ends it, has the loader forget the files that held it, and gives those. */
  intercept(mock: StandingMock): () => string[];
  /** These two give the real module, even while `mock()` has it replaced. */
  requireShared(id: string): unknown;
  importShared(url: string): Promise<Namespace>;
}
