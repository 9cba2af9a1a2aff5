// `partial`: the real thing, with some names replaced wherever an importer can reach them.
import { create, getPrototypeOf, isObject } from '../../runtime/intrinsics';
import {
  descriptorOf,
  isNamespace,
  isPlainData,
  isStaticName,
  propertyNames,
  type Properties,
} from './names';
import { only, overlay, overridesOf, type Overrides } from './overlay';
import { boundTo, needsRealReceiver } from './receivers';
import { adopt } from './writes';

/** Whether the real value has a name of its own, and not one that every object has. */
export const hasName = (real: unknown, name: string | symbol): real is Properties =>
  isObject(real) && descriptorOf(real, name) !== undefined;

/** The default export, where that is another object on which names can be replaced. */
export function defaultOf(real: unknown): Properties | undefined {
  const inner = hasName(real, 'default') ? real.default : undefined;
  return isObject(inner) && inner !== real ? inner : undefined;
}

const isInert = (real: unknown): real is Properties =>
  isPlainData(real) &&
  !isNamespace(real) &&
  (Array.isArray(real) || propertyNames(real).length > 0) &&
  Object.values<PropertyDescriptor>(Object.getOwnPropertyDescriptors(real)).every(
    ({ get, value }) => !get && typeof value !== 'function',
  );

/** A Proxy cannot be cloned or posted, so data is copied. A replaced name stays as live as its getter. */
export function copyOfData(real: Properties, overrides: Overrides, isLive: boolean): Properties {
  const copy = Object.assign(Array.isArray(real) ? [] : create(getPrototypeOf(real)), real);
  for (const name of new Set([...Object.keys(real), ...overrides.names()])) {
    if (!overrides.has(name)) continue;
    const put = (value: unknown): void =>
      void Reflect.defineProperty(copy, name, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
    put(overrides.get(name));
    if (isLive) Reflect.defineProperty(copy, name, { get: () => overrides.get(name), set: put });
  }
  return adopt(copy, false);
}

/** A function in place of the real one. Its own properties come first, and then the real statics. */
export function withRealStatics(fake: object, real: unknown): object {
  const stated = propertyNames(fake);
  const isKept = (name: string | symbol): boolean =>
    isStaticName(name) && typeof name === 'string' && !stated.includes(name) && hasName(real, name);
  if (!isObject(real) || !propertyNames(real).some(isKept)) return fake;
  const get = (name: string | symbol): unknown => {
    const value = (real as Properties)[name];
    if (value === real) return view;
    return needsRealReceiver(value) ? boundTo(real, value) : value;
  };
  const view: object = overlay(
    fake,
    { ...only(overridesOf(real), isKept), get },
    { writesThrough: true },
  );
  return view;
}

/** `hasGetters` says that the overrides may change from one read to the next. */
export function partly(real: unknown, overrides: Overrides, hasGetters = false): object {
  const base = isObject(real) ? real : {};
  const inner = overrides.has('default') ? undefined : defaultOf(base);
  const onInner = only(overrides, (name) => hasName(inner, name));
  const isInnerHit =
    inner !== undefined && [...overrides.names(), ...propertyNames(inner)].some(onInner.has);
  if (!isInnerHit) {
    return isInert(base) ? copyOfData(base, overrides, hasGetters) : overlay(base, overrides);
  }
  const double = isInert(inner) ? copyOfData(inner, onInner, hasGetters) : overlay(inner, onInner);
  return overlay(
    base,
    only(overrides, (name) => hasName(base, name) || !hasName(inner, name)),
    // It may be exported under a name as well.
    { substitute: (value) => (value === inner ? double : value) },
  );
}
