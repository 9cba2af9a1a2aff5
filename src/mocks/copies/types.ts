import type { Via } from '../../node/lookup/resolve';
import type { Steps } from '../../pipeline/steps';
import type { Double, MockEntry } from '../doubles';
import type { Plan } from '../plan';
import type { Request } from '../plan/keys';
import type { ModuleInfo } from '../plan/module-info';

export interface Session {
  plan: Plan;
  /** The URL of each ES module copy, by id. */
  moduleCopies: Map<string, string>;
  /** The URL that `import()` was given for each double, and for each copy by its id. */
  imported: Map<Double | string, string>;
  /** The first mistake that a `require` threw, which the module may have caught. */
  mistake?: unknown;
  double(mock: MockEntry, request: Request, via: Via): Steps<Double>;
  commonJsCopy(info: ModuleInfo): unknown;
  require(importer: ModuleInfo, specifier: string, real: (specifier: string) => unknown): unknown;
}
