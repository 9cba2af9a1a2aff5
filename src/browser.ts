// What `expropriate` is in a browser bundle: the runtime alone.
import { api } from './hosts/browser-runtime';
import { cannotLoadHere } from './hosts/runners';

export { auto, lazy, missing, partial, redirect, virtual } from './mocks/doubles/helpers';

export const { expropriate, replace, replaceImports, restoreAll } = api;

function refuse(functionName: string): never {
  throw cannotLoadHere(functionName);
}

export const load = async (): Promise<never> => refuse('load');
export const loadSync = (): never => refuse('loadSync');
export const mocksOf = (): never => refuse('mocksOf');
export const mock = (): never => refuse('mock');
