// An ES import is a binding and not a property, so it has to be told when its double is written to.
import { isObject } from '../../runtime/intrinsics';

/** `replaced` is the value that the name had, where that is known. */
type Listener = (name: string, replaced: unknown) => void;

const listeners = new WeakMap<object, Listener[]>();
const reporting = new WeakSet<object>();

/** Notes that we made a double, so that a write to it is ours to pass on. */
export function adopt<T extends object>(double: T, reportsWrites: boolean): T {
  listeners.set(double, []);
  if (reportsWrites) reporting.add(double);
  return double;
}

export const isOurDouble = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && listeners.has(value);

export function onWrite(double: unknown, listener: Listener): void {
  if (isOurDouble(double)) listeners.get(double)!.push(listener);
}

export function reportWrite(double: object, name: string | symbol, replaced?: unknown): true {
  if (typeof name !== 'string') return true;
  for (const listener of listeners.get(double) ?? []) listener(name, replaced);
  return true;
}

/** Copied data is no Proxy, so a test that writes to it needs one in front. */
export function reportingWrites(double: unknown): unknown {
  if (!isOurDouble(double) || reporting.has(double)) return double;
  return new Proxy(double, {
    defineProperty: (_, name, descriptor) =>
      Reflect.defineProperty(double, name, descriptor) && reportWrite(double, name),
  });
}
