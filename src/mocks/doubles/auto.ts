// `auto`: the real thing, in which each function is reached only by way of its double.
import { badArgument } from '../../errors';
import {
  create,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  hasTag,
  isObject,
  keys,
} from '../../runtime/intrinsics';
import type { MakeDouble } from '../types';
import { letConstruct } from './receivers';
import {
  chainOf,
  descriptorOf,
  isInstance,
  isPlainData,
  isProxy,
  isStaticName,
  offers,
  propertyNames,
  type Properties,
} from './names';
import { baseOf, instanceCheck, overlay, overridesOf, type Overrides } from './overlay';
import { copyOfData } from './partial';
import { promiseForm, PROMISIFY } from './promisify';
import { needsRealReceiver, withReceiver, type Callable } from './receivers';
import { isNamespace } from './shape';

type Twins = Map<string, [double: Callable, module: unknown]>;

/** The doubles of one mock. With `byPath`, two installed copies of a package share theirs. */
export interface AutoMemory {
  byValue: WeakMap<object, unknown>;
  byPath?: Twins;
}

/** Neither takes a function in the usual way: one needs its `this`, one stubs the function's methods. */
function asDoubleMaker(given: MakeDouble): MakeDouble {
  // sinon's declares no parameter, unlike a test's own maker that happens to have its name.
  if (given.name === 'stub' && !given.length) return () => (given as () => unknown)();
  const tracker = given.name === 'fn' && globalThis.process?.getBuiltinModule?.('node:test').mock;
  return tracker && given === tracker.fn ? (original) => tracker.fn(original) : given;
}

/** The double that another installed copy of the package has in the same place, or else a new one. */
function twinOf(byPath: Twins, module: unknown, path: string, makeNew: () => Callable): Callable {
  // One half of a dual package may have as its default what the other exports whole.
  const place = path.replace(/^\.default(?=\.|$)/, '');
  const [twin, owner] = byPath.get(place) ?? [];
  if (twin && owner !== module) return twin;

  const double = makeNew();
  if (!twin) byPath.set(place, [double, module]);
  return double;
}

/** A class that the platform provides, such as Date or Error, or its prototype. */
function isStandard(link: object): boolean {
  const maker = typeof link === 'function' ? link : hasOwn(link, 'constructor') && link.constructor;
  const name = maker && getOwnPropertyDescriptor(maker, 'name')?.value;
  const global = typeof name === 'string' && (globalThis as Properties)[name];
  // Jest's tests have a realm of their own, with other classes of the same names.
  return typeof global === 'function' && String(global) === String(maker);
}

const isStandardInstance = (value: object): boolean =>
  isInstance(value) && isStandard(getPrototypeOf(value));

const isCollection = (value: object): value is Map<unknown, unknown> | Set<unknown> =>
  hasTag(value, 'Map') || hasTag(value, 'Set');

function holdsFunctions(value: unknown, seen = new Set<unknown>()): boolean {
  if (!isObject(value) || seen.has(value)) return false;
  // Nothing can see into a Proxy, so it is never taken for data.
  if (typeof value === 'function' || isProxy(value)) return true;
  if (isNamespace(value) || hasTag(value, 'Promise')) return true;
  seen.add(value);
  if (isStandardInstance(value) && !Array.isArray(value)) {
    return isCollection(value) && [...value.values()].some((each) => holdsFunctions(each, seen));
  }
  return (
    !isPlainData(value) ||
    Object.values(Object.getOwnPropertyDescriptors(value)).some(
      ({ get, value: inner }) => get !== undefined || holdsFunctions(inner, seen),
    )
  );
}

/** Whether `new` gave a blank that the double made, and not an object that the test chose. */
function isBlank(made: object, original: Callable, double: Callable): boolean {
  const prototype = getPrototypeOf(made);
  if (prototype === original.prototype || prototype === double.prototype) return true;
  return isInstance(made) && propertyNames(made).length === 0;
}

export function automatic(
  real: unknown,
  given: MakeDouble,
  memory: AutoMemory,
  start: string,
): unknown {
  const make = asDoubleMaker(given);

  /** Every property that `holder` has from its own code, doubled when it is read. */
  function membersOf(
    holder: object,
    path: string,
    isWanted: (name: string | symbol) => boolean = () => true,
  ): Overrides {
    const links = (): object[] =>
      chainOf(holder).filter(
        (link) => link === holder || !isStandard(link) || isStandardInstance(holder),
      );
    const isListed = (name: string | symbol): boolean => links().some((link) => hasOwn(link, name));
    const mayHaveMore = isProxy(holder);
    /** A Proxy may make a new function for each read, and the test must find the same double. */
    const unlisted = new Map<string | symbol, unknown>();
    return {
      names: () => [],
      has: (name) => isWanted(name) && (isListed(name) || (mayHaveMore && offers(holder, name))),
      get(name, receiver = holder) {
        if (unlisted.has(name)) return unlisted.get(name);
        const isMethod =
          typeof holder !== 'function' && (isInstance(holder) || hasOwn(holder, 'constructor'));
        const isInherited = baseOf(receiver) !== holder && typeof holder !== 'function';
        let value: unknown;
        try {
          value = Reflect.get(holder, name, isInherited ? receiver : holder);
        } catch (error) {
          // A getter has no state to read on a prototype, nor on an instance whose constructor is a stub.
          if (!hasOwn(holder, 'constructor')) throw error;
        }
        const double = doubled(
          value,
          `${path}.${String(name)}`,
          isMethod && name !== 'constructor',
        );
        if (mayHaveMore && double !== value && !isListed(name)) unlisted.set(name, double);
        return double;
      },
    };
  }

  function callDouble(original: Callable, path: string, isMethod: boolean): Callable {
    // A spy that calls through must run the real method on the real object.
    const through =
      isMethod || needsRealReceiver(original) ? withReceiver(original, baseOf) : original;
    const makeNew = (): Callable => {
      const double = make(through);
      if (typeof double !== 'function') {
        throw badArgument('What the argument of auto() returns', 'a function', double);
      }
      letConstruct(double as Callable, through);
      return double as Callable;
    };
    return memory.byPath ? twinOf(memory.byPath, real, path, makeNew) : makeNew();
  }

  function functionDouble(original: Callable, path: string, isMethod: boolean): unknown {
    const double = callDouble(original, path, isMethod);
    // A Proxy that answers to any name must not hide the properties of the spy.
    const isStatic = (name: string | symbol): boolean =>
      isStaticName(name) && (descriptorOf(original, name) !== undefined || !offers(double, name));
    const statics = membersOf(original, path, isStatic);
    const { prototype } = original;
    const isClass =
      isObject(prototype) &&
      !String((prototype as Properties)[Symbol.toStringTag]).endsWith('Generator') &&
      (isInstance(prototype) || Reflect.ownKeys(prototype).length > 1);
    const staticNames = chainOf(original)
      .flatMap((link) => Reflect.ownKeys(link))
      .filter(statics.has);
    if (!isClass && staticNames.length === 0 && !isProxy(original)) return double;

    const special = create(null) as Record<string | symbol, () => unknown>;
    if (PROMISIFY in original) {
      const form = promiseForm(double, original.name);
      special[PROMISIFY] = () => form;
    }
    if (isClass) {
      special.prototype = () => prototypeDouble(prototype, `${path}.prototype`);
      special[Symbol.hasInstance] = () => instanceCheck(original, () => view);
    }
    const view: Callable = overlay(
      double,
      {
        names: () => keys(original),
        has: (name) => name in special || statics.has(name),
        get: (name) => (name in special ? special[name]() : statics.get(name)),
      },
      {
        writesThrough: true,
        construct(args, newTarget) {
          const made = hasOwn(double, 'prototype')
            ? Reflect.construct(double, args)
            : double(...args);
          if (!isObject(made)) return create(newTarget.prototype ?? null);
          if (isClass && isBlank(made, original, double)) {
            // A stub knows its own instances by its prototype, so that stays in their chain.
            const own = getPrototypeOf(made);
            const keepsOwn = newTarget === view && own === double.prototype && own !== prototype;
            Reflect.setPrototypeOf(keepsOwn ? own : made, newTarget.prototype);
          }
          return made;
        },
      },
    );
    return view;
  }

  /** It inherits from the real prototype and hides all of it, so that `instanceof` holds. */
  function prototypeDouble(prototype: object, path: string): object {
    if (!memory.byValue.has(prototype)) {
      memory.byValue.set(prototype, overlay(create(prototype), membersOf(prototype, path)));
    }
    return memory.byValue.get(prototype) as object;
  }

  function objectDouble(value: Properties, path: string): unknown {
    const inner = (each: unknown, key: unknown): unknown => doubled(each, `${path}.${String(key)}`);
    const remembered = <T>(copy: T): T => (memory.byValue.set(value, copy), copy);
    if (Array.isArray(value)) {
      const copy = remembered<unknown[]>([]);
      value.forEach((each, index) => (copy[index] = inner(each, index)));
      return copy;
    }
    if (isStandardInstance(value) && isCollection(value)) {
      const copy = remembered(hasTag(value, 'Map') ? new Map() : new Set());
      [...value.entries()].forEach(([key, each], index) =>
        copy instanceof Map ? copy.set(key, inner(each, index)) : copy.add(inner(each, index)),
      );
      return copy;
    }
    if (hasTag(value, 'Promise')) {
      const promise = Promise.resolve(value).then((each) => inner(each, 'then'));
      // The real promise reports its own rejection.
      promise.catch(() => {});
      return promise;
    }
    return overlay(value, membersOf(value, path));
  }

  function doubled(value: unknown, path: string, isMethod = false): unknown {
    if (!isObject(value)) return value;
    if (!memory.byValue.has(value)) {
      if (!holdsFunctions(value)) return value;
      memory.byValue.set(
        value,
        typeof value === 'function'
          ? functionDouble(value, path, isMethod)
          : objectDouble(value, path),
      );
    }
    return memory.byValue.get(value);
  }

  if (typeof real !== 'object' || real === null || memory.byValue.has(real)) {
    return doubled(real, start);
  }
  if (isPlainData(real) && !holdsFunctions(real) && propertyNames(real).length > 0) {
    return copyOfData(real, overridesOf({}));
  }
  if (Array.isArray(real)) return doubled(real, start);
  // The module itself is always a view, even while it is empty, as it is early in a cycle.
  const view = overlay(real, membersOf(real, start));
  memory.byValue.set(real, view);
  // Its own functions are doubled now, so that a wrong maker fails the load and not a later call.
  for (const name of hasTag(real, 'Module') ? [] : keys(real)) {
    if (typeof descriptorOf(real, name)?.value === 'function') Reflect.get(view, name);
  }
  return view;
}
