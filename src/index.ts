// The public API. It picks the host: Node, which inside a runner also speaks for that runner.
import { callerFile } from './config/caller';
import { nodePlatform } from './hosts/node/lookup/platform';
import { isInRunnerBesideNode, mocksOfRunner, switchIsOff, withRunners } from './hosts/runners';
import { unstubbed } from './isolation';
import type { MocksApi } from './copies';
import { replaceImportsOf } from './mocks/replace-imports';
import type { Exports, LoadOptions, Mock, MockOptions } from './mocks/types';
import { once } from './shared/once';
import { startingAtCallOf } from './messages/own-frames';
import { createApi } from './runtime/api';
import type { BindingsOf, Loose, Target, Undo } from './types';

export { auto, lazy, missing, partial, redirect, virtual } from './mocks/doubles/helpers';
export type { Helper, LoadOptions, Mock, MockOptions, Mocks } from './mocks/types';
export type { ExpropriateError } from './errors';
export type { Undo } from './types';

/** `expropriate types` lists here the modules that it cannot describe in their own type. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface ListedModules {}

/** What `expropriate()` gives for a module of type `M`. */
export type Handle<M> = BindingsOf<M, ListedModules>;

const host = withRunners(nodePlatform);
const api = createApi(host);
// Reads the switch before a test can clear it.
host.isOn();

/**
 * A live view of a module's open top-level bindings, or of the `#private` members of an instance or
 * a class. A write is seen by the module at once, until `restoreAll()`.
 */
export function expropriate<M extends Target>(module: M): Handle<M>;
export function expropriate<Names extends object>(module: Target): Names;
export function expropriate(module: Target): object {
  return api.expropriate(module);
}

/** Writes several bindings, all or none. The result undoes it. */
export function replace<M extends Target>(module: M, values: Partial<Handle<M>>): Undo {
  return api.replace(module, values);
}

/** Replaces a module's imports in place, by specifier. The result undoes it. */
export function replaceImports(module: Target, mocks: Record<string, unknown>): Undo {
  return replaceImportsOf(module, mocks, host);
}

/** Undoes every write through a handle, `replace` or `replaceImports`, and each `mock` that is not persistent. */
export function restoreAll(): void {
  api.restoreAll();
}

/** Jest loads even this file by itself. Other runners leave it to Node, but not the tests' modules. */
const nodeLoadsTheTests = once(
  (): boolean => module instanceof require('node:module') && !isInRunnerBesideNode(),
);

const loadNodeCopies = once((): typeof import('./hosts/node/copies') =>
  unstubbed(() => require('./hosts/node/copies')),
);

let hasRunnersMocks = false;

/** The mocks, over the host that can make copies here. */
function mocksFor(functionName: string): MocksApi {
  if (!host.isOn()) throw switchIsOff();
  if (nodeLoadsTheTests()) return loadNodeCopies().mocksInNode;

  // The first call loads more of our files, and a test may have stubbed `fs` by then.
  const mocks = hasRunnersMocks
    ? mocksOfRunner(functionName)
    : unstubbed(() => mocksOfRunner(functionName));
  hasRunnersMocks = true;
  return mocks;
}

/** A new instance of an ES or CommonJS module, with its dependencies and globals mocked. */
export function load<M = Loose, Dependencies = object>(
  specifier: string | URL,
  options: LoadOptions<NoInfer<Dependencies>, NoInfer<Handle<M>>> = {},
): Promise<M> {
  return startingAtCallOf(
    load,
    () => mocksFor('load').load({ specifier, options, caller: callerFile(load) }) as Promise<M>,
  );
}

/** Like `load`, for CommonJS. */
export function loadSync<M = Loose, Dependencies = object>(
  specifier: string | URL,
  options: LoadOptions<NoInfer<Dependencies>, NoInfer<Handle<M>>> = {},
): M {
  return mocksFor('loadSync').loadSync({ specifier, options, caller: callerFile(loadSync) }) as M;
}

/** The doubles that a copy was given, by key. */
export function mocksOf<Dependencies = Loose>(copy: object): Dependencies {
  return mocksFor('mocksOf').mocksOf(copy) as Dependencies;
}

/** Mocks a module for every later `require()` and `load()`, until the result is called. */
export function mock<M = Exports>(
  specifier: string | URL,
  value: Mock<NoInfer<M>>,
  options: MockOptions = {},
): Undo {
  // A value of `undefined` blanks a module. No value at all is the habit of `jest.mock`.
  const hasValue = arguments.length > 1;
  return mocksFor('mock').mock({ specifier, value, hasValue, options, caller: callerFile(mock) });
}
