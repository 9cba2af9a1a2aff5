// What `expropriate` is in a browser bundle: the runtime alone. A runner picks this build too when
// its tests have a DOM, and then offers `load` and `mock` itself.
import { api } from './hosts/browser-runtime';
import { mocksOfRunner } from './hosts/runners';
import { startingAtCallOf } from './messages/own-frames';

export { auto, lazy, missing, partial, redirect, virtual } from './mocks/doubles/helpers';

export const { expropriate, replace, replaceImports, restoreAll } = api;

export function load(specifier: unknown, options: unknown = {}): Promise<unknown> {
  return startingAtCallOf(load, () => mocksOfRunner('load').load({ specifier, options }));
}

export function loadSync(specifier: unknown, options: unknown = {}): unknown {
  return mocksOfRunner('loadSync').loadSync({ specifier, options });
}

export function mocksOf(copy: unknown): unknown {
  return mocksOfRunner('mocksOf').mocksOf(copy);
}

export function mock(specifier: unknown, value: unknown, options: unknown = {}): unknown {
  const hasValue = arguments.length > 1;
  return mocksOfRunner('mock').mock({ specifier, value, hasValue, options });
}
