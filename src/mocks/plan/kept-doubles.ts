// Each mock has one double for each module that it stands for, however that is imported.
import { isObject } from '../../runtime/intrinsics';
import { doubleOf } from '../doubles';
import { recipeOf } from '../doubles/helpers';
import { offers } from '../doubles/names';
import { hasName } from '../doubles/partial';
import { isOurDouble, onWrite } from '../doubles/writes';
import { checkPartial, checkPlain, writtenBy } from './checks';
import { statedBy, type KeptDouble, type MockEntry } from './entries';
import { instanceKey, type ModuleInfo } from './module-info';

export interface Occasion {
  /** The module that the double stands for or, under `redirect`, on. Absent if there is none. */
  info?: ModuleInfo;
  /** Its exports, if the mock needed it to run. */
  real?: { exports: unknown };
  shownAs: string;
  /** Where the double is kept. By default, on the entry. */
  store?: Map<string, KeptDouble>;
}

/** A write goes wherever the name can be reached: the default export, and other copies of a package. */
function shareWrites({ key, doubles, writes }: MockEntry, double: unknown): void {
  if (!isOurDouble(double)) return;
  onWrite(double, (name) => {
    const value = double[name];
    const inner = hasName(double, 'default') ? double.default : undefined;
    const twins = key.glob ? [] : [...doubles.values()].map((each) => each.value);
    if (!key.glob) writes.set(name, value);
    for (const other of [hasName(inner, name) ? inner : undefined, ...twins]) {
      if (isOurDouble(other) && !Object.is(other[name], value)) other[name] = value;
    }
  });
}

function makeDouble(entry: MockEntry, { info, real, shownAs }: Occasion): KeptDouble {
  const stated = statedBy(entry);
  const { kind } = recipeOf(stated) ?? {};
  if (kind === 'partial') checkPartial(entry, info!, real!.exports);
  else if (!kind && info) checkPlain(entry, info);
  const value =
    kind === 'redirect' ? real!.exports : doubleOf(stated, () => real?.exports, entry.place);
  const isModule = info?.kind === 'module';
  const written = writtenBy(entry);
  const statesDefault =
    isObject(written) && typeof written !== 'function' && offers(written, 'default');
  if (isOurDouble(value)) entry.writes.forEach((each, name) => (value[name] = each));
  shareWrites(entry, value);
  return {
    value,
    isModule,
    isOwnDefault: Boolean(kind) && !isModule && !statesDefault,
    real: real?.exports,
    shownAs,
  };
}

export function doubleFor(entry: MockEntry, occasion: Occasion): KeptDouble {
  const { info, real, store = entry.doubles } = occasion;
  const key = info ? instanceKey(info) : '';
  const known = store.get(key);
  // In a cycle, CommonJS is first seen before it has assigned `module.exports`.
  if (known && (info?.kind === 'module' || known.real === real?.exports)) return known;
  store.set(key, makeDouble(entry, occasion));
  return store.get(key)!;
}
