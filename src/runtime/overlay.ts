import {
  create,
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  getPrototypeOf,
  hasOwn,
  keys,
} from './intrinsics';

/** The properties of an object with those that its class gives it, less the built-in ones. */
export function propertyNames(value: object): string[] {
  const names = new Set(keys(value));
  // The last link is `Object.prototype`, of this realm or of another.
  for (
    let link = getPrototypeOf(value);
    link && getPrototypeOf(link);
    link = getPrototypeOf(link)
  ) {
    for (const name of typeof link === 'function' ? keys(link) : getOwnPropertyNames(link)) {
      if (name !== 'constructor') names.add(name);
    }
  }
  return [...names];
}

/** A live view of `base` with some properties replaced. Making it changes neither object. */
export function overlay<T extends object>(base: T, overrides: object): T {
  const own = create(null) as Record<string | symbol, unknown>;
  for (const name of propertyNames(overrides)) own[name] = Reflect.get(overrides, name);
  const holder = (name: string | symbol): object => (hasOwn(own, name) ? own : base);
  // A Proxy may not lie about its target, so the target is a blank of the same kind.
  const blank = typeof base === 'function' ? function () {}.bind(null) : {};
  const view: T = new Proxy(blank as T, {
    get: (_, name) => Reflect.get(holder(name), name),
    set: (_, name, value) => Reflect.set(holder(name), name, value),
    has: (_, name) => name in holder(name),
    ownKeys: () => [...new Set([...Reflect.ownKeys(base), ...Reflect.ownKeys(own)])],
    getPrototypeOf: () => getPrototypeOf(base),
    getOwnPropertyDescriptor(_, name) {
      const descriptor = getOwnPropertyDescriptor(holder(name), name);
      return descriptor && { ...descriptor, configurable: true };
    },
    defineProperty: (_, name, descriptor) => Reflect.defineProperty(own, name, descriptor),
    deleteProperty: (_, name) => Reflect.deleteProperty(holder(name), name),
    apply: (_, self, args) => Reflect.apply(base as () => void, self, args),
    construct: (_, args, newTarget) =>
      Reflect.construct(
        base as new () => object,
        args,
        newTarget === view ? (base as new () => object) : newTarget,
      ),
  });
  return view;
}
