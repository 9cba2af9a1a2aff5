// Compares a mock with the module that it stands for.
import { warn } from '../../config/log';
import { mockMismatch, unknownExport } from '../../errors';
import { isObject } from '../../runtime/intrinsics';
import { isNearMiss, nearest } from '../../runtime/nearest';
import { likelyMistake, unknownName } from '../../warnings';
import { strayFunctions } from '../doubles';
import { fixIfNoneOffered, fixOfHabit } from '../doubles/habits';
import { recipeOf } from '../doubles/helpers';
import { offers, propertyNames } from '../doubles/names';
import { defaultOf, holderOf, holdersOf, isNamespace, isTable } from '../doubles/shape';
import type { ModuleInfo } from '../modules';
import { helperOf, writtenBy, writtenNames, type MockEntry } from './entries';
import { exportsOf } from './real-exports';

function refuse(mock: MockEntry, name: string, known: string[]): never {
  const { text, owner } = mock.key;
  throw unknownExport(text, owner, name, nearest(name, known), fixOfHabit(writtenBy(mock)));
}

/** An extra name that looks like a slip for a real name which the mock then lacks. */
function mistypedIn(mock: MockEntry, extra: string[], real: string[]): string | undefined {
  const lacking = extra.length > 0 ? real.filter((name) => !offers(writtenBy(mock), name)) : [];
  return extra.find((name) => lacking.some((each) => isNearMiss(name, each)));
}

/** The names of a plain mock that the real module lacks, where that is certain without running it. */
export function extraNamesOf(mock: MockEntry, info: ModuleInfo): string[] {
  if (info.kind !== 'module' && info.kind !== 'builtin') return [];
  const { names, isComplete } = exportsOf(mock.host, info);
  const isModule = info.kind === 'module';
  if (isModule && !isComplete) return [];

  const builtin = isModule ? undefined : (process.getBuiltinModule(info.target.id) as object);
  const isReal = (name: string): boolean => names.includes(name) || (!!builtin && name in builtin);
  return writtenNames(mock, { isModule }).filter((name) => !isReal(name));
}

/** Extra names do no harm, unless one looks mistyped or the mock has nothing else. */
export function checkPlain(mock: MockEntry, info: ModuleInfo): void {
  const extra = extraNamesOf(mock, info);
  if (extra.length === 0) return;

  const { names } = exportsOf(mock.host, info);
  const hasOnlyExtra = extra.length === writtenNames(mock, { isModule: true }).length;
  const wrong = mistypedIn(mock, extra, names) ?? (hasOnlyExtra ? extra[0] : undefined);
  if (wrong !== undefined) refuse(mock, wrong, names);
}

/** In a cycle, a barrel has not run to its end, and its text promises more names than it has yet. */
function withoutComing(absent: string[], mock: MockEntry, info: ModuleInfo): string[] {
  const coming = absent.length > 0 ? exportsOf(mock.host, info).names : [];
  return absent.filter((name) => !coming.includes(name));
}

/** CommonJS may gain a name later, and data may have optional keys. So this only warns, of functions. */
function warnOfStrays(mock: MockEntry, info: ModuleInfo, real: unknown): void {
  if (!isObject(real) || propertyNames(real).length === 0) return;
  const strays = strayFunctions(writtenBy(mock) as object, real);
  for (const name of withoutComing(strays, mock, info)) warn(unknownName(mock.key.text, name));
}

/** What `partial` leaves out is real, so a function that replaces nothing is a mistake. */
export function checkPartial(mock: MockEntry, info: ModuleInfo, real: unknown): void {
  const { kind } = info;
  if (!isNamespace(real) && kind !== 'builtin') return warnOfStrays(mock, info, real);

  const isModule = kind === 'module';
  const isReal = (name: string): boolean =>
    name in (real as object) || holderOf(real, name) !== undefined;
  const meansWhole = (name: string): boolean => name === 'default' && !isModule;
  const written = writtenNames(mock, { isModule });
  const absent = written.filter((name) => !isReal(name) && !meansWhole(name));
  const extra = withoutComing(absent, mock, info);
  if (extra.length === 0) return;

  const names = holdersOf(real).flatMap(propertyNames);
  const strays = strayFunctions(writtenBy(mock) as object, real);
  const hasOnlyExtra = extra.length === written.length;
  const isMistake = (name: string): boolean =>
    hasOnlyExtra || name === 'default' || strays.includes(name);
  const wrong = extra.find(isMistake) ?? mistypedIn(mock, extra, names);
  if (wrong !== undefined) refuse(mock, wrong, names);
}

/** A factory or a promise may be just what CommonJS exports, so only its importer shows the mistake. */
export function warnOfHabit(mock: MockEntry, taken: () => string[]): void {
  const fix = helperOf(mock) ? undefined : fixIfNoneOffered(writtenBy(mock), taken);
  if (fix) warn(likelyMistake(mock.key.text, fix));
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

/** The option `verify`. */
export function verifyKinds(mock: MockEntry, info: ModuleInfo, real: unknown): void {
  const written = writtenBy(mock);
  const isModule = info.kind === 'module';
  if (!isTable(written)) {
    return compareKinds(mock, 'default', written, isModule ? defaultOf(real) : real);
  }

  for (const name of writtenNames(mock, { isModule })) {
    const holder = holdersOf(real).find((each) => name in each);
    const meansWhole = name === 'default' && !isModule;
    if (!holder && !meansWhole) refuse(mock, name, isObject(real) ? propertyNames(real) : []);
    compareKinds(mock, name, written[name], holder ? holder[name] : real);
  }
}
