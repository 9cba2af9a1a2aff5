// Some libraries' spies call their function even under `new`, which a class does not allow.
import type { Callable } from './receivers';

interface Spy {
  getMockImplementation?(): unknown;
  mockImplementation?(implementation: unknown): void;
}

const isClassSyntax = (value: Callable): boolean =>
  Function.prototype.toString.call(value).startsWith('class');

/** If `double` is such a spy on the class `original`, it gets a function that makes the instance. */
export function letConstruct(double: Callable, original: Callable): void {
  const spy = double as Spy;
  if (spy.getMockImplementation?.() !== original || !isClassSyntax(original)) return;
  spy.mockImplementation?.(function (...args: unknown[]) {
    return Reflect.construct(original, args);
  });
}
