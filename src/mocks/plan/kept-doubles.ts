// Each mock has one double for each module that it stands for, however that is imported.
import { doubleOf } from '../doubles';
import { offers } from '../doubles/names';
import { hasName } from '../doubles/partial';
import { isOurDouble, onWrite } from '../doubles/writes';
import { instanceKey, type ModuleInfo } from '../modules';
import { checkPartial, checkPlain } from './checks';
import { helperOf, statedBy, writtenBy, type KeptDouble, type MockEntry } from './entries';

export type DoubleStore = MockEntry['doubles'];

interface Occasion {
  /** The module that the double stands for or, under `redirect`, on. Absent if there is none. */
  info?: ModuleInfo;
  /** Its exports, if the mock needed it to run. */
  real?: { exports: unknown };
  shownAs: string;
  /** Where the double is kept. By default, on the mock. */
  store?: DoubleStore;
}

/** A write goes wherever the name can be reached: the default export, and other copies of a package. */
function passWriteOn(mock: MockEntry, double: Record<string, unknown>, name: string): void {
  const value = double[name];
  const others: unknown[] = [];

  const inner = hasName(double, 'default') ? double.default : undefined;
  if (hasName(inner, name)) others.push(inner);

  // The doubles of a glob stand for different modules, and share nothing.
  if (!mock.key.glob) {
    mock.writes.set(name, value);
    for (const twin of mock.doubles.values()) others.push(twin.value);
  }

  for (const other of others) {
    if (isOurDouble(other) && !Object.is(other[name], value)) other[name] = value;
  }
}

function shareWrites(mock: MockEntry, double: unknown): void {
  if (!isOurDouble(double)) return;
  for (const [name, value] of mock.writes) double[name] = value;
  onWrite(double, (name) => passWriteOn(mock, double, name));
}

function makeDouble(mock: MockEntry, { info, real, shownAs }: Occasion): KeptDouble {
  const helper = helperOf(mock);
  const exports = real?.exports;
  if (info && helper === 'partial') checkPartial(mock, info, exports);
  if (info && !helper) checkPlain(mock, info);

  const value =
    helper === 'redirect' ? exports : doubleOf(statedBy(mock), () => exports, mock.place);

  // A helper over CommonJS gives what `require` would, unless the test wrote a `default` in it.
  const isModule = info?.kind === 'module';
  const written = writtenBy(mock);
  const statesDefault = typeof written === 'object' && offers(written, 'default');
  const isOwnDefault = helper !== undefined && !isModule && !statesDefault;

  shareWrites(mock, value);
  return { value, isModule, isOwnDefault, real: exports, shownAs };
}

export function doubleFor(mock: MockEntry, occasion: Occasion): KeptDouble {
  const { info, real, store = mock.doubles } = occasion;
  const key = info ? instanceKey(info) : '';

  // In a cycle, CommonJS is first seen before it has assigned `module.exports`.
  const known = store.get(key);
  if (known && (info?.kind === 'module' || known.real === real?.exports)) return known;

  const double = makeDouble(mock, occasion);
  store.set(key, double);
  return double;
}
