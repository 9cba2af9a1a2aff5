// Taken before any test runs, so that a stub on `Object` or `JSON` does not reach the runtime.
export const { create, defineProperty, entries, getPrototypeOf, hasOwn, keys } = Object;
export const { getOwnPropertyDescriptor, getOwnPropertyNames, is } = Object;
export const { parse } = JSON;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);
