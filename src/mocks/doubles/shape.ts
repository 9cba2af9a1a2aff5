// The one account of what a module's default export and named exports are, real or mocked.
//
// | Exports                                  | The default is | Names are found on           |
// | ---------------------------------------- | -------------- | ---------------------------- |
// | An ES module, compiled or not            | `default`      | the exports, and the default |
// | A host's wrapper around CommonJS         | `default`      | the wrapper, and the default |
// | A CommonJS function, class or object     | the whole      | the whole                    |
import { hasOwn, hasTag, isObject } from '../../runtime/intrinsics';
import { descriptorOf, offers, propertyNames, type Properties } from './names';
import { detached } from './receivers';

/** Exports by name. A function, an array or a primitive is one value, and stands for the default. */
export const isTable = (value: unknown): value is Properties =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The exports of an ES module, or of one that was compiled to CommonJS. */
export const isNamespace = (value: unknown): value is Properties =>
  isTable(value) && (hasTag(value, 'Module') || hasOwn(value, '__esModule'));

/** The value of an export, unless reading it would run the module's own code or fail in a cycle. */
export function peek(holder: object, name: string): unknown {
  try {
    const { get, configurable } = descriptorOf(holder, name) ?? {};
    // The getter by which a compiler passes an export on cannot be configured.
    const isOwnCode = get && configurable && name !== 'default' && !isNamespace(holder);
    return isOwnCode || !offers(holder, name) ? undefined : holder[name];
  } catch {
    return undefined;
  }
}

export function defaultOf(exports: unknown): unknown {
  const statesDefault = isNamespace(exports) || (isTable(exports) && offers(exports, 'default'));
  return statesDefault ? peek(exports, 'default') : exports;
}

/** The objects on which an importer finds names: the exports, their default, and so on. */
export function holdersOf(exports: unknown): Properties[] {
  const holders: Properties[] = [];
  for (let each = exports; isObject(each) && !holders.includes(each);) {
    holders.push(each);
    each = peek(each, 'default');
  }
  return holders;
}

export const holderOf = (exports: unknown, name: string | symbol): Properties | undefined =>
  holdersOf(exports).find((holder) => offers(holder, name));

/** What a name in a mock stands for. */
export const valueNamed = (exports: unknown, name: string): unknown =>
  name === 'default' ? defaultOf(exports) : holderOf(exports, name)?.[name];

/** A mock as a module. One double serves `import` and `require`. */
export interface Double {
  /** The exports, as `require` would give them. */
  value: unknown;
  /** It stands for an ES module. */
  isModule: boolean;
  /** The whole of it is the default export. */
  isOwnDefault: boolean;
}

/** One value as a table of exports: it is the default, and a function's properties are the names. */
export function asTable(whole: unknown, fake = whole): Properties {
  const statics = typeof whole === 'function' ? propertyNames(whole) : [];
  const named = statics.map((name) => [name, (whole as Properties)[name]]);
  return { ...Object.fromEntries(named), default: fake };
}

/** `written` is what the test wrote by name. For CommonJS, only that can state another default. */
export function asDouble(
  value: unknown,
  { isModule, written }: { isModule: boolean; written?: unknown },
): Double {
  const statesDefault = isModule || (isTable(written) && offers(written, 'default'));
  return { value, isModule, isOwnDefault: !isTable(value) || !statesDefault };
}

export function hasExport({ value, isOwnDefault }: Double, name: string): boolean {
  if (name !== 'default') return offers(value, name);
  // A Proxy that answers to any name may have a default too.
  return isOwnDefault || offers(value, name) || (value as Properties).default !== undefined;
}

export function exportOf({ value, isModule, isOwnDefault }: Double, name: string): unknown {
  if (name === 'module.exports' && !isModule) return value;
  if (name === 'default') {
    // One half of a package may have no `default`, though the test wrote one for the other.
    const isWhole = isOwnDefault || !(isModule || offers(value, name));
    return isWhole ? value : (value as Properties).default;
  }
  return offers(value, name) ? detached(value, name) : undefined;
}
