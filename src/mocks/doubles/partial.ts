// One real object, with some of its names replaced. Which names those are is for replacement.ts.
import { create, defineProperty, getPrototypeOf, isObject, keys } from '../../runtime/intrinsics';
import { descriptorOf, isPlainData, isStaticName, propertyNames, type Properties } from './names';
import { instanceCheck, only, overlay, overridesOf, writesToBase, type Overrides } from './overlay';
import { boundTo, needsRealReceiver, type Callable } from './receivers';
import { isNamespace } from './shape';
import { adopt } from './writes';

interface Settings {
  /** The overrides may change from one read to the next. */
  isLive?: boolean;
  /** What to show in place of a value that is kept. */
  substitute?(value: unknown): unknown;
}

const isInert = (real: unknown): real is Properties =>
  isPlainData(real) &&
  !isNamespace(real) &&
  (Array.isArray(real) || propertyNames(real).length > 0) &&
  Object.values<PropertyDescriptor>(Object.getOwnPropertyDescriptors(real)).every(
    ({ get, value }) => !get && typeof value !== 'function',
  );

function put(holder: object, name: string, value: unknown): void {
  defineProperty(holder, name, { value, writable: true, enumerable: true, configurable: true });
}

/** A Proxy cannot be cloned or posted, so data is copied. A replaced name stays as live as its getter. */
export function copyOfData(
  real: Properties,
  overrides: Overrides,
  { isLive, substitute = (value) => value }: Settings = {},
): Properties {
  const copy = Object.assign(Array.isArray(real) ? [] : create(getPrototypeOf(real)), real);
  for (const name of new Set([...keys(real), ...overrides.names()])) {
    if (!overrides.has(name)) {
      put(copy, name, real[name] === real ? copy : substitute(real[name]));
      continue;
    }
    put(copy, name, overrides.get(name));
    const set = (value: unknown): void => put(copy, name, value);
    if (isLive) defineProperty(copy, name, { get: () => overrides.get(name), set });
  }
  return adopt(copy, false);
}

/** A prototype that inherits from the real one, so that `instanceof` and `#members` go on working. */
export function heirOf(prototype: object, overrides: Overrides): object {
  const heir = create(prototype) as object;
  for (const name of overrides.names()) put(heir, name, overrides.get(name));
  return heir;
}

/** A fake in place of a real function. Its own properties come first, and then the real statics. */
export function withRealStatics(fake: object, real: unknown): Properties {
  const stated = propertyNames(fake);
  const isKept = (name: string | symbol): boolean =>
    typeof name === 'string' &&
    isStaticName(name) &&
    !stated.includes(name) &&
    descriptorOf(real as object, name) !== undefined;
  if (!isObject(real) || !propertyNames(real).some(isKept)) return fake as Properties;

  function get(name: string | symbol): unknown {
    const value = (real as Properties)[name];
    if (value === real) return view;
    return needsRealReceiver(value) ? boundTo(real as object, value) : value;
  }
  const kept = { ...only(overridesOf(real), isKept), get };
  const view: Properties = overlay(fake as Properties, kept, { writesThrough: true });
  return view;
}

/** A class with another prototype still knows the instances that its own module made. */
function withInstanceCheck(real: Callable, overrides: Overrides, view: () => unknown): Overrides {
  const check = instanceCheck(real, view);
  return {
    names: overrides.names,
    has: (name) => name === Symbol.hasInstance || overrides.has(name),
    get: (name) => (name === Symbol.hasInstance ? check : overrides.get(name)),
  };
}

export function partly(real: Properties, overrides: Overrides, settings?: Settings): Properties {
  if (isInert(real)) return copyOfData(real, overrides, settings);

  const hasOtherPrototype = typeof real === 'function' && overrides.names().includes('prototype');
  const all = hasOtherPrototype ? withInstanceCheck(real, overrides, () => view) : overrides;
  const view: Properties = overlay(real, all, { ...settings, writesThrough: writesToBase(real) });
  return view;
}
