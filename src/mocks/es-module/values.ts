// The values of a double as an ES module. They are needed only once the real module has run.
import { warn } from '../../config/log';
import { liveExport } from '../../errors';
import { hasOwn, isObject } from '../../runtime/intrinsics';
import { getterReadOnce, notReached } from '../../warnings';
import { gettersOf } from '../doubles';
import { exportOf, peek } from '../doubles/shape';
import { onWrite } from '../doubles/writes';
import type { ModuleInfo } from '../modules';
import { writtenBy, type KeptDouble, type MockEntry } from '../plan/entries';
import type { Receiver, Retry } from '../routes/types';
import { followWrites } from './real-writes';

/** `wanted` is absent when the importer takes every name. */
export function warnOfGetters(mock: MockEntry, wanted?: string[]): void {
  const written = writtenBy(mock);
  for (const name of gettersOf(written)) {
    const isImported = wanted ? wanted.includes(name) : hasOwn(written as object, name);
    if (isImported) warn(getterReadOnce(mock.key.text, name));
  }
}

/** An alias that the text does not show is passed on as the real binding, where no fake can go. */
function warnOfMissedAliases({ names, real }: Receiver, double: KeptDouble, key: string): void {
  if (!real || !double.isPartial || !double.isModule || !isObject(double.value)) return;
  for (const name of Object.getOwnPropertyNames(real)) {
    const isMissed =
      !names.includes(name) && !Object.is(peek(double.value, name), peek(real, name));
    if (isMissed) warn(notReached(key, `its other name '${name}'`));
  }
}

interface Binding {
  key: string;
  /** A test can reach the real module, and write to it. */
  isRealShared: boolean;
}

/** Sets a generated module's variables, and keeps them in step with the double. */
export function bindExports(
  receiver: Receiver,
  double: KeptDouble,
  { key, isRealShared }: Binding,
): Retry | undefined {
  const { names, real, set } = receiver;
  const update = (name: string): void => set(name, exportOf(double, name));

  /** It gives false for a value that the real module may not have initialised yet. */
  function tryToSet(name: string, isLast: boolean): boolean {
    try {
      const value = exportOf(double, name);
      set(name, value);
      return value !== undefined || isLast || !real;
    } catch (error) {
      if (!(error instanceof ReferenceError)) throw error;
      return false;
    }
  }

  let late = names;
  const retry: Retry = ({ isLast }) => {
    late = late.filter((name) => !tryToSet(name, isLast));
    return late.length === 0;
  };
  const isDone = retry({ isLast: false });

  warnOfMissedAliases(receiver, double, key);
  double.isImported = true;
  onWrite(double.value, (name) => {
    if (names.includes(name)) update(name);
    else if (double.isModule && real && name in real) throw liveExport(key, name);
  });
  if (real && isRealShared && double.isModule) followWrites(real, names, update);
  return isDone ? undefined : retry;
}

/** What `require` would give for the module that an import gave this namespace of. */
export const exportsBehind = (namespace: Receiver['real'], { kind }: ModuleInfo): unknown =>
  kind === 'module' ? namespace : namespace?.default;
