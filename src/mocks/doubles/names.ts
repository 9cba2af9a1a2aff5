// What a value offers by name. A mock may be a plain object, an instance, a function or a Proxy.
import {
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  getPrototypeOf,
  hasOwn,
  isObject,
  keys,
} from '../../runtime/intrinsics';

export type Properties = Record<string | symbol, unknown>;

const FUNCTION_PARTS = ['name', 'length', 'prototype', 'arguments', 'caller'];

/** `Object.prototype`, of this realm or of another, is the last link of a chain. */
const isLastLink = (link: object): boolean =>
  getPrototypeOf(link) === null && hasOwn(link, 'isPrototypeOf');

/** A value and what it inherits from, short of what every object or function has. */
export function chainOf(value: object): object[] {
  const chain = [value];
  for (let link = getPrototypeOf(value); link && !isLastLink(link); link = getPrototypeOf(link)) {
    const isFunctionPrototype =
      typeof link === 'function' && isLastLink(getPrototypeOf(link) ?? {});
    if (!isFunctionPrototype) chain.push(link);
  }
  return chain;
}

export const isInstance = (value: unknown): value is Properties =>
  typeof value === 'object' && value !== null && chainOf(value).length > 1;

export const isPlainData = (value: unknown): value is Properties =>
  Array.isArray(value) || (typeof value === 'object' && value !== null && !isInstance(value));

const isClass = (value: object): boolean =>
  typeof value === 'function' && getOwnPropertyDescriptor(value, 'prototype')?.writable === false;

export const isStaticName = (name: string | symbol): boolean =>
  !FUNCTION_PARTS.includes(name as string);

/** The properties of a value, with the methods of its class. A spy's hidden ones are left out. */
export function propertyNames(value: object): string[] {
  const namesOf = (link: object): string[] => {
    if (isClass(link)) return getOwnPropertyNames(link).filter(isStaticName);
    return link === value || typeof link === 'function'
      ? keys(link)
      : getOwnPropertyNames(link).filter((name) => name !== 'constructor');
  };
  return [...new Set(chainOf(value).flatMap(namesOf))];
}

export function descriptorOf(value: object, name: string | symbol): PropertyDescriptor | undefined {
  const holder = chainOf(value).find((link) => hasOwn(link, name));
  return holder && getOwnPropertyDescriptor(holder, name);
}

/** A Proxy that answers to any name does not mean these, which loaders and `await` look for. */
const PROBES = ['then', 'default', '__esModule', 'module.exports'];

/** Whether a value has a name of its own. A Proxy, which need not list its names, is asked for it. */
export function offers(value: unknown, name: string | symbol): value is Properties {
  if (!isObject(value)) return false;
  try {
    if (descriptorOf(value, name)) return true;
    if (typeof name === 'symbol' || name in Function.prototype) return false;
    return name in value || (!PROBES.includes(name) && value[name] !== undefined);
  } catch {
    // A Proxy may throw for a name that it lacks, and a namespace does for one that has no value yet.
    return name in value;
  }
}

/** Whether a value may have names that it does not list. */
export function isProxy(value: object): boolean {
  const inNode = globalThis.process?.getBuiltinModule?.('node:util').types.isProxy;
  if (inNode) return inNode(value);
  if (typeof value === 'function' || propertyNames(value).length > 0 || isInstance(value)) {
    return false;
  }
  try {
    // A browser does not tell, but it refuses to clone a Proxy.
    return !structuredClone(value);
  } catch {
    return true;
  }
}
