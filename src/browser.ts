// What `expropriate` is in a browser bundle: the runtime alone. A runner picks this build too when
// its tests have a DOM, and then offers `load` and `mock` itself.
import { api } from './hosts/browser-runtime';
import { cannotLoadInPage, mocksOfRunner } from './hosts/runners';
import { IS_FOR_PAGE } from './target';

export { auto, lazy, missing, partial, redirect, virtual } from './mocks/doubles/helpers';

export const { expropriate, replace, replaceImports, restoreAll } = api;

export async function load(specifier: unknown, options: unknown = {}): Promise<unknown> {
  if (IS_FOR_PAGE) throw cannotLoadInPage('load');
  return mocksOfRunner('load').load({ specifier, options });
}

export function loadSync(specifier: unknown, options: unknown = {}): unknown {
  if (IS_FOR_PAGE) throw cannotLoadInPage('loadSync');
  return mocksOfRunner('loadSync').loadSync({ specifier, options });
}

export function mocksOf(copy: unknown): unknown {
  if (IS_FOR_PAGE) throw cannotLoadInPage('mocksOf');
  return mocksOfRunner('mocksOf').mocksOf(copy);
}

export function mock(specifier: unknown, value: unknown, options: unknown = {}): unknown {
  if (IS_FOR_PAGE) throw cannotLoadInPage('mock');
  const hasValue = arguments.length > 1;
  return mocksOfRunner('mock').mock({ specifier, value, hasValue, options });
}
