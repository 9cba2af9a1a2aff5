import type { LoadedModule } from '../../node/node-module';
import type { ModuleRecord } from '../../runtime/types';
import type { Plan, Real } from '../plan';
import type { KeptDouble, MockEntry } from '../plan/entries';
import type { Request } from '../plan/keys';
import type { ModuleInfo } from '../plan/module-info';

export type Require = (specifier: string) => unknown;

/** One load while it runs, and for as long as its copies can import. */
export interface Session {
  plan: Plan;
  /** The URL of each copy and generated module, by what it stands for. */
  urls: Map<string, string>;
  commonJsCopies: Map<string, LoadedModule>;
  /** The records of the copies that have run, by instance key. */
  records: Map<string, ModuleRecord>;
  /** The first mistake that a `require` threw, which the module may have caught. */
  mistake?: unknown;
  /** The values of the option `replace`. */
  replacements: Record<string, unknown>;
  /** The doubles that shadow globals in one copy. */
  globalsOf(info: ModuleInfo): Record<string, unknown>;
  /** `exports` are those of `real`, which the caller has run. */
  double(mock: MockEntry, request: Request, real?: Real, exports?: unknown): KeptDouble;
  /** `node:module` with a `createRequire` that keeps to the mocks, if that is what a copy asks for. */
  nodeModuleFor(importer: ModuleInfo, request: Request): object | undefined;
  commonJsCopy(info: ModuleInfo): unknown;
  requireReal(real: Real): unknown;
  requireDouble(mock: MockEntry, request: Request): KeptDouble;
}
