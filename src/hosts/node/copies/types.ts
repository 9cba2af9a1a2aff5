import type { Router } from '../../../mocks/routes/types';
import type { ModuleInfo, Request } from '../../../mocks/modules';
import type { ModuleRecord } from '../../../runtime/registry/records';
import type { Importer } from '../channel/protocol';

/** One `load` in Node. ES and CommonJS copies import each other, and meet through this. */
export interface Load {
  readonly router: Router;
  /** The URL of each ES copy and generated module, by what it stands for. */
  readonly urls: Map<string, string>;
  /** The records of the copies that have run, by `instanceKey`. */
  readonly records: Map<string, ModuleRecord>;
  /** Runs a copy of either kind, once, and gives what `require` would. */
  requireCopy(info: ModuleInfo): unknown;
  /** The `import()` of a copy. */
  importerOf(info: ModuleInfo): Importer;
  /** All that shadows a global in one copy. */
  globalsOf(info: ModuleInfo): Record<string, unknown>;
  /** `node:module` with a `createRequire` that keeps to the mocks, if that is what a copy asks for. */
  nodeModuleFor(importer: ModuleInfo, request: Request): object | undefined;
}
