// What the mocks give a host while it runs the copies of one `load`.
import type { Steps } from '../../pipeline/steps';
import type { Attributes, ModuleInfo, Real, Request, Via } from '../modules';
import type { LoadOptions } from '../types';

export interface Router {
  root: ModuleInfo;
  /** The file that called `load`. */
  test: string;
  options: Pick<LoadOptions, 'main' | 'deep'>;
  /** The values of the option `replace`, for the root. */
  replacements: Record<string, unknown>;
  hasMocks: boolean;
  /** Nothing but a way back to the root makes another module a copy. */
  copiesOnlyCycles: boolean;
  /** The doubles that are to shadow globals in one copy. */
  globalsOf(info: ModuleInfo): Record<string, unknown>;
  /** The properties to put on the `import.meta` of one copy. */
  metaOf(info: ModuleInfo): Record<string, unknown>;
  /** The names that ESM may import from a module, for a host that has to wrap its copy. */
  exportedNames(info: ModuleInfo): string[];
  /** The host asks this for every import and every `require` of a copy. */
  route(importer: ModuleInfo, dependency: Dependency): Route;
  /** To be awaited before an `import()` is routed. */
  lookAhead(importer: ModuleInfo, specifier: string): Promise<void> | undefined;
  /** With `deep`, to be called once shared modules have been loaded in that way. See plan/behind-host-mocks.ts. */
  checkHostMocks(via: Via): Steps<void>;
  /** Throws an error that fails the load, even if the copy catches it. */
  fail(error: Error): never;
}

export interface Dependency {
  specifier: string;
  via: Via;
  attributes?: Attributes;
  /** The file to resolve from, if that is not the importer's own. */
  from?: string;
}

export type Route =
  | { to: 'shared'; request: Request }
  | { to: 'copy'; request: Request; copy: ModuleInfo }
  | MockRoute;

export interface MockRoute {
  to: 'mock';
  request: Request;
  /** What `require` is to give. */
  exports(): unknown;
  /** The ES module that an import is to get. Under `require`, nothing can be awaited. */
  module(taken: NamesTaken, options: { canAwait: boolean }): Steps<MockModule>;
  /** What `import()` is to give, once that module has run. */
  namespace(ofModule: Record<string, unknown>): object;
}

/** What one importer takes from one specifier. */
export interface NamesTaken {
  names: string[];
  /** It takes the namespace, or passes every name on. */
  takesAll: boolean;
}

/** A double as an ES module, which the host generates. */
export interface MockModule {
  /** Importers that get the same key must get the same module, as they would for a file. */
  key: string;
  shape: Shape;
  real?: Real;
  /** To be called when the module runs. In a cycle, some of its values may have to wait. */
  fill(receiver: Receiver): Retry | undefined;
}

/**
 * Sets the exports that a cycle had not initialised, and says whether all are set now. An `export var a = 1`
 * reads as `undefined` before it has run, so that value is taken for final only with `isLast`.
 */
export type Retry = (occasion: { isLast: boolean }) => boolean;

/** The exports of a generated module, which must be known before anything runs. */
export interface Shape {
  /** These are its own variables. */
  names: string[];
  /** It imports the real module, with these attributes. */
  real?: Attributes;
  /** Every other name, and the default, are the live bindings of the real module. */
  passesNames?: boolean;
  passesDefault?: boolean;
}

/** What a generated module shows the function that gives it its values. */
export interface Receiver {
  names: string[];
  /** The namespace of the real module. */
  real?: Record<string, unknown>;
  set(name: string, value: unknown): void;
}
