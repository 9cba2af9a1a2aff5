import { disabled, needsNodeLoader } from './errors';
import { callerFile } from './node/lookup/caller';
import { isOn, nodeHost } from './node/lookup/host';
import { unstubbed } from './pipeline/isolation';
import { once } from './once';
import type { Exports, LoadOptions, Mock, MockOptions } from './mocks/types';
import { replaceImportsOf } from './mocks/replace-imports';
import { createApi } from './runtime/api';
import type { BindingsOf, Loose, Target, Undo } from './types';
import { currentRunner } from './runtime/runner';

export { auto, lazy, missing, partial, redirect, virtual } from './mocks/doubles/helpers';
export type { Helper, LoadOptions, Mock, MockOptions, Mocks } from './mocks/types';
export type { ExpropriateError } from './errors';
export type { Undo } from './types';

/** `expropriate types` lists here the modules that it cannot describe in their own type. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface ListedModules {}

/** What `expropriate()` gives for a module of type `M`. */
export type Handle<M> = BindingsOf<M, ListedModules>;

const api = createApi(nodeHost);
// Reads the switch before a test can clear it.
isOn();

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
  return replaceImportsOf(module, mocks, nodeHost);
}

/** Undoes every write made through a handle, `replace`, `replaceImports` or `mock`. */
export function restoreAll(): void {
  api.restoreAll();
}

/** Jest and Vitest load modules without Node's loader. */
const isOtherLoader = once(
  () => !(module instanceof require('node:module')) || '__vitest_worker__' in globalThis,
);

const mocks = once((): typeof import('./mocks') => unstubbed(() => require('./mocks')));

function engine(name: string): typeof import('./mocks') {
  if (!isOn()) throw disabled(currentRunner());
  if (isOtherLoader()) throw needsNodeLoader(name);
  return mocks();
}

/** A new instance of an ES or CommonJS module, with its dependencies and globals mocked. */
export async function load<M = Exports, Dependencies = object>(
  specifier: string | URL,
  options: LoadOptions<NoInfer<Dependencies>, NoInfer<Handle<M>>> = {},
): Promise<M> {
  return engine('load').load(specifier, options, callerFile(load)) as Promise<M>;
}

/** Like `load`, for CommonJS. */
export function loadSync<M = Loose, Dependencies = object>(
  specifier: string | URL,
  options: LoadOptions<NoInfer<Dependencies>, NoInfer<Handle<M>>> = {},
): M {
  return engine('loadSync').loadSync(specifier, options, callerFile(loadSync)) as M;
}

/** The doubles that a copy was given, by key. */
export function mocksOf<Dependencies = Exports>(copy: object): Dependencies {
  return engine('mocksOf').mocksOf(copy) as Dependencies;
}

/** Mocks a module for every later `require()` and `load()`, until the result is called. */
export function mock<M = Exports>(
  specifier: string | URL,
  value: Mock<NoInfer<M>>,
  options: MockOptions = {},
): Undo {
  return engine('mock').mock(specifier, value, options, callerFile(mock));
}
