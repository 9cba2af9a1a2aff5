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
import type { ModuleInfo } from '../modules';
import { writtenBy, writtenNames, type MockEntry } from './entries';
import { exportsOf } from './real-exports';

function refuse({ key }: MockEntry, name: string, known: string[]): never {
  throw unknownExport(key.text, key.owner, name, nearest(name, known));
}

function checkAgainstModule(mock: MockEntry, info: ModuleInfo): void {
  const { names, isComplete } = exportsOf(mock.host, info);
  if (!isComplete) return;
  for (const name of writtenNames(mock, { isModule: true })) {
    if (!names.includes(name)) refuse(mock, name, names);
  }
}

function checkAgainstBuiltin(mock: MockEntry, info: ModuleInfo): void {
  const { names } = exportsOf(mock.host, info);
  const builtin = process.getBuiltinModule(info.target.id) as object;
  for (const name of writtenNames(mock, { isModule: false })) {
    if (!names.includes(name) && !(name in builtin)) refuse(mock, name, names);
  }
}

/** A plain mock is checked without running the real module, and so only where its names are certain. */
export function checkPlain(mock: MockEntry, info: ModuleInfo): void {
  if (info.kind === 'module') checkAgainstModule(mock, info);
  if (info.kind === 'builtin') checkAgainstBuiltin(mock, info);
}

/** CommonJS may gain a name later, and data may have optional keys. So this only warns, of functions. */
function warnOfStrays(mock: MockEntry, real: unknown): void {
  if (!isObject(real) || propertyNames(real).length === 0) return;
  for (const name of strayFunctions(writtenBy(mock) as object, real)) {
    warn(unknownName(mock.key.text, name));
  }
}

export function checkPartial(mock: MockEntry, { kind }: ModuleInfo, real: unknown): void {
  if (!isNamespace(real) && kind !== 'builtin') return warnOfStrays(mock, real);

  const whole = real as object;
  const inner = defaultOf(real);
  const isModule = kind === 'module';
  for (const name of writtenNames(mock, { isModule })) {
    const meansWhole = name === 'default' && !isModule;
    if (name in whole || hasName(inner, name) || meansWhole) continue;
    refuse(mock, name, [whole, inner ?? {}].flatMap(propertyNames));
  }
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

function compareKinds({ key }: MockEntry, name: string, mocked: unknown, actual: unknown): void {
  // A helper takes the kind of whatever it stands on.
  if (recipeOf(mocked) || kindOf(mocked) === kindOf(actual)) return;
  throw mockMismatch(key.text, key.owner, name, kindOf(mocked), kindOf(actual));
}

/** The real value of a name, which may be an export or a property of the default export. */
function realValueOf(mock: MockEntry, name: string, real: unknown, { kind }: ModuleInfo): unknown {
  const holder = [real, defaultOf(real)].find((each) => isObject(each) && name in each);
  if (holder) return Reflect.get(holder, name);
  if (name === 'default' && kind !== 'module') return real;
  return refuse(mock, name, isObject(real) ? propertyNames(real) : []);
}

/** The option `verify`. */
export function verifyKinds(mock: MockEntry, info: ModuleInfo, real: unknown): void {
  const written = writtenBy(mock);
  const isModule = info.kind === 'module';

  if (typeof written !== 'object' || written === null) {
    const realDefault = isModule ? (real as { default?: unknown }).default : real;
    return compareKinds(mock, 'default', written, realDefault);
  }
  for (const name of writtenNames(mock, { isModule })) {
    const actual = realValueOf(mock, name, real, info);
    compareKinds(mock, name, Reflect.get(written, name), actual);
  }
}
