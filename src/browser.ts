// What `expropriate` is in a browser bundle: the runtime alone. A runner picks this build too when
// its tests have a DOM, and then offers `load` and `mock` itself.
import { api } from './hosts/browser-runtime';
import { cannotLoadInPage, mocksOfRunner } from './hosts/runners';
import { startingAtCallOf } from './own-frames';
import { IS_FOR_PAGE } from './target';

export { auto, lazy, missing, partial, redirect, virtual } from './mocks/doubles/helpers';

export const { expropriate, replace, replaceImports, restoreAll } = api;

const refusalOf = (functionName: string) => (): never => {
  throw cannotLoadInPage(functionName);
};

function loadInRunner(specifier: unknown, options: unknown = {}): Promise<unknown> {
  return startingAtCallOf(loadInRunner, () => mocksOfRunner('load').load({ specifier, options }));
}

function loadSyncInRunner(specifier: unknown, options: unknown = {}): unknown {
  return mocksOfRunner('loadSync').loadSync({ specifier, options });
}

function mocksOfInRunner(copy: unknown): unknown {
  return mocksOfRunner('mocksOf').mocksOf(copy);
}

function mockInRunner(specifier: unknown, value: unknown, options: unknown = {}): unknown {
  const hasValue = arguments.length > 1;
  return mocksOfRunner('mock').mock({ specifier, value, hasValue, options });
}

// Chosen here, they leave nothing of the runners in the build for pages.
export const load = IS_FOR_PAGE ? async (): Promise<never> => refusalOf('load')() : loadInRunner;
export const loadSync = IS_FOR_PAGE ? refusalOf('loadSync') : loadSyncInRunner;
export const mocksOf = IS_FOR_PAGE ? refusalOf('mocksOf') : mocksOfInRunner;
export const mock = IS_FOR_PAGE ? refusalOf('mock') : mockInRunner;
