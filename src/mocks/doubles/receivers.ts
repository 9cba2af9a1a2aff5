// A method that is taken off its object, or reached through a view, must still get a `this` that works.
import { hasOwn } from '../../runtime/intrinsics';
import { isInstance, type Properties } from './names';

export type Callable = (this: unknown, ...args: unknown[]) => unknown;

const { toString } = Function.prototype;

/**
 * Internal slots, `#members`, and the WeakMaps that compilers make of them. This reads the text,
 * since it runs where there is no parser. A wrong yes only hides replaced names from that method.
 */
const PRIVATE_STATE =
  /\[native code\]|\.#|#[\w$]+ in |(?:\.(?:get|set|has)|rivate\w*|Brand\w*)\((?:[\w$]+, ?)?this\b/;

/** Whether a function works only on the real object, and not on a view of it. */
export const needsRealReceiver = (value: unknown): value is Callable =>
  typeof value === 'function' &&
  !hasOwn(value, 'prototype') &&
  PRIVATE_STATE.test(toString.call(value));

/** Unlike `bind`, this keeps the properties of a spy. */
export const withReceiver = (method: Callable, choose: (given: unknown) => unknown): Callable =>
  new Proxy(method, { apply: (_, given, args) => Reflect.apply(method, choose(given), args) });

const bound = new WeakMap<object, WeakMap<object, Callable>>();

/** The same pair always gives the same function. */
export function boundTo(holder: object, method: Callable): Callable {
  if (!bound.has(holder)) bound.set(holder, new WeakMap());
  const known = bound.get(holder)!;
  if (!known.has(method)) {
    known.set(
      method,
      withReceiver(method, () => holder),
    );
  }
  return known.get(method)!;
}

/** A property as an importer takes it by name: a method of an instance keeps its `this`. */
export function detached(holder: object, name: string | symbol): unknown {
  const value = (holder as Properties)[name];
  const isMethod = typeof value === 'function' && isInstance(holder) && !hasOwn(holder, name);
  return isMethod && name !== 'constructor' ? boundTo(holder, value as Callable) : value;
}

interface Spy {
  getMockImplementation?(): unknown;
  mockImplementation?(implementation: unknown): void;
}

const isClassSyntax = (value: Callable): boolean =>
  Function.prototype.toString.call(value).startsWith('class');

/**
 * Some libraries' spies call their function even under `new`, which a class does not allow. If `double`
 * is such a spy on the class `original`, it gets a function that makes the instance.
 */
export function letConstruct(double: Callable, original: Callable): void {
  const spy = double as Spy;
  if (spy.getMockImplementation?.() !== original || !isClassSyntax(original)) return;
  spy.mockImplementation?.(function (...args: unknown[]) {
    return Reflect.construct(original, args);
  });
}
