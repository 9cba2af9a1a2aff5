// A runner keeps one instance of each module, and has no way to ask for another with other imports.
// So a copy is the text that the runner has made of a file, which we run in the runner's realm.
// This is what a runner must give for that.
import type { Context } from 'node:vm';
import type { Copies, CopyHost } from '../../mocks/host';
import type { Router } from '../../mocks/routes/types';
import type { ModuleInfo, Request, Resolution, Target, Via } from '../../mocks/modules';
import type { Description } from '../../pipeline/for-copy';
import type { ModuleRecord } from '../../runtime/registry/records';

export type Variables = Record<string, unknown>;

export interface RunnersDescription extends Description {
  kind: ModuleInfo['kind'];
  /** The runner leaves it to another loader. */
  isExternal?: true;
}

export interface RunnerModules extends Pick<CopyHost, 'viaOf' | 'requireShared' | 'intercept'> {
  /** The realm of the tests, unless that is this thread's own. */
  context: Context | undefined;
  prepare(): Promise<void>;
  resolve(specifier: string, from: string, via: Via): Resolution;
  /** For a file, or a module that a plugin makes up. With `replaced`, it has the edits for those. */
  describe(target: Target, via: Via, replaced?: string[]): RunnersDescription;
  /** The text that the runner would run, after all of its transforms. */
  codeOf(info: ModuleInfo): string;
  /** The name under which it would run that text, which stack traces and coverage go by. */
  scriptNameOf(info: ModuleInfo): string;
  /** Whether one of the runner's own mocks stands for it. */
  isMocked(target: Target): boolean;
  /** Whether this is the instance that an import would give now. */
  isCurrent(record: ModuleRecord): boolean;
  /** The runner's own `require` for a file. */
  requireFrom(file: string): NodeJS.Require;
  /** What the runner gives a CommonJS module besides Node's five variables. */
  surroundingsOf(load: Load, info: ModuleInfo): Surroundings;
  createEsCopies(load: Load): EsCopies;
}

export interface Surroundings {
  variables: Variables;
  /** For a text that still has an `import()` of the language's own. */
  importModuleDynamically?(specifier: string): Promise<unknown>;
}

export type EsCopies = Pick<Copies, 'importRoot' | 'importReal' | 'importMock'>;

/** One `load` in a runner. ES and CommonJS copies import each other, and meet through this. */
export interface Load {
  readonly runner: RunnerModules;
  readonly router: Router;
  /** The records of the copies that have run, by `instanceKey`. */
  readonly records: Map<string, ModuleRecord>;
  /** Runs a copy at once, and gives what `require` would. */
  requireCopy(info: ModuleInfo): unknown;
  /** A `require` for a copy, which keeps to the mocks. */
  requireOf(importer: ModuleInfo, from?: string): NodeJS.Require;
  /** `node:module` with a `createRequire` that keeps to the mocks, if that is what a copy asks for. */
  nodeModuleFor(importer: ModuleInfo, request: Request): object | undefined;
}
