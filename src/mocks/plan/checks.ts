// Compares a mock with the module that it stands for.
import { warn } from '../../config/log';
import { mockMismatch, unknownExport } from '../../errors';
import { isObject } from '../../runtime/intrinsics';
import { nearest } from '../../runtime/nearest';
import { unknownName } from '../../warnings';
import { strayFunctions } from '../doubles';
import { recipeOf } from '../doubles/helpers';
import { isNamespace, propertyNames } from '../doubles/names';
import { defaultOf, hasName } from '../doubles/partial';
import { statedBy, type MockEntry } from './entries';
import type { ModuleInfo } from './module-info';
import { exportsOf } from './real-exports';

/** What the user wrote name by name: a plain mock, or the argument of `partial`. */
export function writtenBy(entry: MockEntry): unknown {
  const stated = statedBy(entry);
  const recipe = recipeOf(stated);
  if (!recipe) return stated;
  return recipe.kind === 'partial' ? recipe.overrides : undefined;
}

/** A function stands for the default export, and its properties are a spy's own business. */
export function writtenNames(entry: MockEntry, isModule: boolean): string[] {
  const written = writtenBy(entry);
  if (typeof written === 'function') return isModule ? ['default'] : [];
  return isObject(written) ? propertyNames(written).filter((name) => name !== '__esModule') : [];
}

function refuse({ key }: MockEntry, name: string, known: string[]): never {
  throw unknownExport(key.text, key.owner, name, nearest(name, known));
}

/** A plain mock is checked without running the real module, and so only where its names are certain. */
export function checkPlain(entry: MockEntry, info: ModuleInfo): void {
  if (info.kind !== 'module' && info.kind !== 'builtin') return;
  const { names, isComplete } = exportsOf(info);
  const builtin = info.kind === 'builtin' ? process.getBuiltinModule(info.target.id) : undefined;
  if (!builtin && !isComplete) return;
  for (const name of writtenNames(entry, !builtin)) {
    if (!names.includes(name) && !(builtin && name in builtin)) refuse(entry, name, names);
  }
}

export function checkPartial(entry: MockEntry, info: ModuleInfo, real: unknown): void {
  const written = writtenBy(entry);
  if (!isObject(written)) return;
  if (!isNamespace(real) && info.kind !== 'builtin') {
    // CommonJS may gain a name later, and data may have optional keys.
    const strays =
      isObject(real) && propertyNames(real).length > 0 ? strayFunctions(written, real) : [];
    return strays.forEach((name) => warn(unknownName(entry.key.text, name)));
  }
  const [whole, inner] = [real as object, defaultOf(real)];
  for (const name of writtenNames(entry, info.kind === 'module')) {
    const isKnown =
      name in whole || hasName(inner, name) || (name === 'default' && info.kind !== 'module');
    if (!isKnown) refuse(entry, name, [whole, inner ?? {}].flatMap(propertyNames));
  }
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** The option `verify`. */
export function verifyKinds(entry: MockEntry, { kind }: ModuleInfo, real: unknown): void {
  const written = writtenBy(entry);
  const compare = (name: string, mocked: unknown, actual: unknown): void => {
    if (recipeOf(mocked) || kindOf(mocked) === kindOf(actual)) return;
    throw mockMismatch(entry.key.text, entry.key.owner, name, kindOf(mocked), kindOf(actual));
  };
  if (written === undefined) return;
  if (typeof written !== 'object' || written === null) {
    return compare(
      'default',
      written,
      kind === 'module' ? (real as { default?: unknown }).default : real,
    );
  }
  for (const name of writtenNames(entry, kind === 'module')) {
    const holder = [real, defaultOf(real)].find((each) => isObject(each) && name in each);
    if (!holder && (kind === 'module' || name !== 'default')) {
      refuse(entry, name, isObject(real) ? propertyNames(real) : []);
    }
    compare(name, Reflect.get(written, name), holder ? Reflect.get(holder, name) : real);
  }
}
