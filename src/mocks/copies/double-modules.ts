// A double as an ES module. Its names are needed before anything runs, and its values only once
// the real module has, in its proper turn.
import { types } from 'node:util';
import { warn } from '../../config/log';
import { liveExport, missingExport } from '../../errors';
import type { Receiver, Shape } from '../../node/channel/protocol';
import { hasOwn, isObject } from '../../runtime/intrinsics';
import { getterReadOnce } from '../../warnings';
import { gettersOf } from '../doubles';
import { recipeOf } from '../doubles/helpers';
import { exportOf, hasExport, type Double } from '../doubles/interop';
import { offers, propertyNames } from '../doubles/names';
import { onWrite } from '../doubles/writes';
import { writtenBy, writtenNames } from '../plan/checks';
import { statedBy, type KeptDouble, type MockEntry } from '../plan/entries';
import type { Request } from '../plan/keys';
import type { ModuleInfo } from '../plan/module-info';
import { exportsOf, isListedAs } from '../plan/real-exports';

const unique = (...lists: string[][]): string[] => [...new Set(lists.flat())];

export const answersAnyName = (entry: MockEntry): boolean => types.isProxy(writtenBy(entry));

const asDouble = (entry: MockEntry, info: ModuleInfo | undefined): Double => ({
  value: writtenBy(entry),
  isModule: info?.kind === 'module',
  isOwnDefault: false,
});

function plainNames(entry: MockEntry, info: ModuleInfo | undefined): string[] {
  const double = asDouble(entry, info);
  const listed = typeof double.value === 'object' ? writtenNames(entry, double.isModule) : [];
  const asked = info && answersAnyName(entry) ? exportsOf(info).names : [];
  return unique(listed, asked, ['default']).filter((name) => hasExport(double, name));
}

/**
 * A kept name is a variable of the generated module, so that a test can write it later. It is the
 * real binding where that shows: if the real module assigns it, or with `keepsBindings`.
 */
function moduleShape(entry: MockEntry, info: ModuleInfo, keepsBindings: boolean): Shape {
  const { names, isComplete } = exportsOf(info);
  const isAuto = recipeOf(statedBy(entry))?.kind === 'auto';
  const written = writtenBy(entry);
  const stated = isObject(written) ? propertyNames(written) : [];
  const isWritten = (name: string): boolean =>
    typeof written === 'function'
      ? name === 'default' || stated.includes(name)
      : offers(written, name);
  const isOwn = (name: string): boolean => {
    if (isWritten(name)) return true;
    if (isAuto || name === 'default') return !isListedAs('counters', info, name);
    if (info.outline()?.defaultAliases.includes(name)) return true;
    return !keepsBindings && !isListedAs('reassigned', info, name);
  };
  return {
    names: unique(names, isComplete ? [] : writtenNames(entry, true)).filter(isOwn),
    // Through `auto`, a name that could not be read must not arrive real.
    passesNames: isComplete || !isAuto,
    passesDefault: names.includes('default') && !isOwn('default'),
  };
}

/** `info` is the module that the mock stands for or on, and `runsReal` says that it must run. */
export function shapeOf(
  entry: MockEntry,
  info: ModuleInfo | undefined,
  runsReal: boolean,
  keepsBindings = false,
): Shape {
  const attributes =
    info?.kind === 'json' ? { type: 'json' } : (info?.target.importAttributes ?? {});
  const real = runsReal ? attributes : undefined;
  if (!recipeOf(statedBy(entry))) return { names: plainNames(entry, info), real };
  if (info!.kind === 'module') return { ...moduleShape(entry, info!, keepsBindings), real };
  return { names: unique(exportsOf(info!).names, writtenNames(entry, false)), real };
}

/** The names that an importer needs and the shape lacks. It throws if the mock cannot have one. */
export function furtherNames(
  entry: MockEntry,
  info: ModuleInfo | undefined,
  shape: Shape,
  wanted: string[],
  { specifier, importer }: Request,
): string[] {
  const isPlain = !recipeOf(statedBy(entry));
  const real = !isPlain && info!.kind === 'module' ? exportsOf(info!) : undefined;
  return wanted.filter((name) => {
    if (shape.names.includes(name) || real?.names.includes(name)) return false;
    if (isPlain ? !hasExport(asDouble(entry, info), name) : real?.isComplete) {
      throw missingExport(specifier, importer, name);
    }
    return true;
  });
}

/** `wanted` is absent when the importer takes every name. */
export function warnOfGetters(entry: MockEntry, wanted?: string[]): void {
  for (const name of gettersOf(writtenBy(entry))) {
    if (wanted ? wanted.includes(name) : hasOwn(writtenBy(entry) as object, name)) {
      warn(getterReadOnce(entry.key.text, name));
    }
  }
}

/**
 * Sets a generated module's variables, and keeps them in step with the double. It gives a function
 * that tries again for names that a cycle has not initialised yet.
 */
export function bindExports(
  { names, real, set }: Receiver,
  double: KeptDouble,
  key: string,
): () => void {
  const update = (name: string): void => set(name, exportOf(double, name));
  const uninitialised = names.filter((name) => {
    try {
      update(name);
      return false;
    } catch (error) {
      if (error instanceof ReferenceError) return true;
      throw error;
    }
  });
  double.isImported = true;
  onWrite(double.value, (name) => {
    if (names.includes(name)) update(name);
    else if (double.isModule && real && name in real) throw liveExport(key, name);
  });
  return () => uninitialised.forEach(update);
}

/** What `require` would give for the module that a generated one has imported. */
export const realExports = ({ real }: Receiver, { kind }: ModuleInfo): unknown =>
  kind === 'module' ? real : real!.default;
