// Taken before any test runs, so that a stub on `Object` or `JSON` does not reach the runtime.
export const { create, defineProperty, entries, getPrototypeOf, hasOwn, keys } = Object;
export const { getOwnPropertyDescriptor, getOwnPropertyNames, is } = Object;
export const { parse } = JSON;
export const { captureStackTrace } = Error;

const { setPrototypeOf } = Reflect;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);

/** Takes the place of `instanceof`, which fails on a value from another realm, such as jsdom's. */
export const hasTag = (value: object, tag: string): boolean =>
  (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === tag;

/** A test may have put `get` or `value` on `Object.prototype`, which a descriptor would inherit. */
export function withoutPrototype(descriptor: PropertyDescriptor): PropertyDescriptor {
  setPrototypeOf(descriptor, null);
  return descriptor;
}
