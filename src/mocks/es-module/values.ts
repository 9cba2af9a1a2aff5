// The values of a double as an ES module. They are needed only once the real module has run.
import { warn } from '../../config/log';
import { liveExport } from '../../errors';
import { hasOwn, isObject } from '../../runtime/intrinsics';
import { getterReadOnce, notReached } from '../../warnings';
import { gettersOf } from '../doubles';
import { exportOf, peek } from '../doubles/shape';
import { onWrite } from '../doubles/writes';
import type { Receiver } from '../routes/types';
import type { ModuleInfo } from '../modules';
import { writtenBy, type KeptDouble, type MockEntry } from '../plan/entries';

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

/**
 * Sets a generated module's variables, and keeps them in step with the double. It gives a function
 * that tries again for the names that a cycle has not initialised yet.
 */
export function bindExports(receiver: Receiver, double: KeptDouble, key: string): () => void {
  const { names, real, set } = receiver;
  const update = (name: string): void => set(name, exportOf(double, name));

  const uninitialised: string[] = [];
  for (const name of names) {
    try {
      update(name);
    } catch (error) {
      if (!(error instanceof ReferenceError)) throw error;
      uninitialised.push(name);
    }
  }

  warnOfMissedAliases(receiver, double, key);
  double.isImported = true;
  onWrite(double.value, (name) => {
    if (names.includes(name)) update(name);
    else if (double.isModule && real && name in real) throw liveExport(key, name);
  });
  return () => uninitialised.forEach(update);
}

/** What `require` would give for the module that an import gave this namespace of. */
export const exportsBehind = (namespace: Receiver['real'], { kind }: ModuleInfo): unknown =>
  kind === 'module' ? namespace : namespace?.default;
