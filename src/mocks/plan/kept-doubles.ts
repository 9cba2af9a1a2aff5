// Each mock has one double for each module that it stands for, however that is imported.
import { doubleOf } from '../doubles';
import { partial } from '../doubles/helpers';
import { offers } from '../doubles/names';
import { asDouble, asTable, defaultOf } from '../doubles/shape';
import { instanceKey, type ModuleInfo } from '../modules';
import { checkPartial, checkPlain } from './checks';
import {
  helperOf,
  standsForEsModule,
  statedBy,
  writtenBy,
  type KeptDouble,
  type MockEntry,
} from './entries';
import { shareWrites } from './later-writes';
import { defaultAliasesInOtherHalf } from './real-exports';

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

/**
 * The CommonJS half of a package may have no default, and offer by name alone what the other half
 * has as its default. A `partial` that replaces the default is then one that replaces those names.
 */
function statedFor(mock: MockEntry, info: ModuleInfo | undefined, exports: unknown): unknown {
  const written = helperOf(mock) === 'partial' ? writtenBy(mock) : undefined;
  const table = typeof written === 'function' ? asTable(written) : written;
  if (info?.kind !== 'commonjs' || !offers(table, 'default')) return statedBy(mock);

  const names = defaultAliasesInOtherHalf(mock.host, mock.key).filter(
    (name) => offers(exports, name) && exports[name] !== defaultOf(exports),
  );
  if (names.length === 0) return statedBy(mock);
  const { default: fake, ...others } = table;
  return partial({ ...Object.fromEntries(names.map((name) => [name, fake])), ...others });
}

function makeDouble(mock: MockEntry, { info, real, shownAs }: Occasion): KeptDouble {
  const helper = helperOf(mock);
  const exports = real?.exports;
  if (info && helper === 'partial') checkPartial(mock, info, exports);
  if (info && !helper) checkPlain(mock, info);

  const stated = statedFor(mock, info, exports);
  const value = helper === 'redirect' ? exports : doubleOf(stated, () => exports, mock.place);
  const isModule = standsForEsModule(mock, info);
  const shape = asDouble(value, { isModule, written: writtenBy(mock) });

  const double = { ...shape, real: exports, shownAs, isPartial: helper === 'partial' };
  shareWrites(mock, double);
  return double;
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
