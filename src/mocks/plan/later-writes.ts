// A write to a double goes wherever `partial` would have put that name: to its aliases, to the
// default export, and to the doubles of a package's other copies.
import { isObject, keys } from '../../runtime/intrinsics';
import { offers, type Properties } from '../doubles/names';
import { overridesOf } from '../doubles/overlay';
import { partly } from '../doubles/partial';
import { isNamespace, peek } from '../doubles/shape';
import { isOurDouble, onWrite, reportingWrites } from '../doubles/writes';
import type { KeptDouble, MockEntry } from './entries';

/** The writes that passing one on makes are not passed on in turn. */
let isPassingOn = false;

function passingOn(work: () => void): void {
  const wasPassingOn = isPassingOn;
  isPassingOn = true;
  try {
    work();
  } finally {
    isPassingOn = wasPassingOn;
  }
}

/** Only a namespace has aliases for certain. Other objects may have state that happens to be equal. */
function writeAliases(double: Properties, replaced: unknown, value: unknown): void {
  if (!isNamespace(double) || !isObject(replaced)) return;
  for (const name of keys(double)) {
    if (peek(double, name) === replaced) double[name] = value;
  }
}

/** The double's default export, if that is still the real object, which no write may reach. */
function realDefaultOf({ value, real }: KeptDouble): Properties | undefined {
  if (!isOurDouble(value) || !isObject(real)) return undefined;
  const main = peek(value, 'default');
  const isReal = isObject(main) && main === peek(real, 'default');
  return isReal ? main : undefined;
}

/** Gives the default export, as a double if it was the real one. */
function guardedDefault(double: KeptDouble): unknown {
  const exports = double.value as Properties;
  const real = realDefaultOf(double);
  if (real) {
    const guard = partly(real, overridesOf({}));
    passingOn(() => {
      exports.default = guard;
      writeAliases(exports, real, guard);
    });
  }
  return peek(exports, 'default');
}

function writeEverywhere(double: KeptDouble, name: string, value: unknown): void {
  const exports = double.value as Properties;
  if (name !== 'default' && offers(peek(exports, 'default'), name)) {
    const main = guardedDefault(double);
    if (isOurDouble(main)) main[name] = value;
  }
  if (!Object.is(exports[name], value)) exports[name] = value;
}

function passOn(mock: MockEntry, double: KeptDouble, name: string, replaced: unknown): void {
  const exports = double.value as Properties;
  const value = exports[name];
  writeAliases(exports, replaced, value);
  writeEverywhere(double, name, value);

  // The doubles of a glob stand for different modules, and share nothing.
  if (mock.key.glob) return;
  mock.writes.set(name, value);
  for (const twin of mock.doubles.values()) {
    if (isOurDouble(twin.value)) writeEverywhere(twin, name, value);
  }
}

export function shareWrites(mock: MockEntry, double: KeptDouble): void {
  if (!isOurDouble(double.value)) return;
  for (const [name, value] of mock.writes) writeEverywhere(double, name, value);
  onWrite(double.value, (name, replaced) => {
    if (!isPassingOn) passingOn(() => passOn(mock, double, name, replaced));
  });
}

/** A double as the test gets it from `mocksOf`, where no write may be lost or reach the real module. */
export function forWriting(double: KeptDouble): unknown {
  // An ES import holds a variable, which has to learn of the writes.
  const shown = double.isImported ? reportingWrites(double.value) : double.value;
  if (!realDefaultOf(double)) return shown;
  return new Proxy(shown as Properties, {
    get: (exports, name) => (name === 'default' ? guardedDefault(double) : exports[name]),
    set: (exports, name, value) => Reflect.set(exports, name, value),
  });
}
