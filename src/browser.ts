// What `expropriate` is in a browser bundle: the runtime alone.
import { bundlePlatform } from './hosts/bundlers/lookup';
import { cannotLoadHere, withRunners } from './hosts/runners';
import { replaceImportsOf } from './mocks/replace-imports';
import { createApi } from './runtime/api';
import { defineProperty } from './runtime/intrinsics';
import { setExposer } from './runtime/registry/extensions';
import { openRegistry } from './runtime/registry/open';

export { auto, lazy, missing, partial, redirect, virtual } from './mocks/doubles/helpers';

const host = withRunners(bundlePlatform);

const api = {
  ...createApi(host),
  replaceImports: (module: unknown, mocks: unknown): (() => void) =>
    replaceImportsOf(module, mocks, host),
};

export const { expropriate, replace, replaceImports, restoreAll } = api;

function refuse(functionName: string): never {
  throw cannotLoadHere(functionName);
}

export const load = async (): Promise<never> => refuse('load');
export const loadSync = (): never => refuse('loadSync');
export const mocksOf = (): never => refuse('mocksOf');
export const mock = (): never => refuse('mock');

openRegistry();
setExposer((globalName) => {
  const value = { module: expropriate, ...api };
  defineProperty(globalThis, globalName, { value, configurable: true });
});
