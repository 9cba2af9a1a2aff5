// `replaceImports`: mocks, keyed by specifier, become writes to a module's own import bindings.
import { badArgument, closedBinding, noImport } from '../errors';
import { replaceAndWarn } from '../runtime/api';
import { peekCell } from '../runtime/cells/trial';
import type { Cell } from '../runtime/cells/types';
import type { Host } from '../runtime/host';
import { entries, is, isObject } from '../runtime/intrinsics';
import { atomically, type DisposableUndo } from '../runtime/undo/groups';
import { viewOf, type View } from '../runtime/view';
import { getterReadOnce, likelyMistake, notReached } from '../warnings';
import {
  doubleOf,
  gettersOf,
  madeAtOnce,
  nestedOverrides,
  placeOf,
  strayFunctions,
  type Place,
} from './doubles';
import { assertIsCalled, fixIfNoneOffered, fixOfHabit } from './doubles/habits';
import { recipeOf } from './doubles/helpers';
import { offers, type Properties } from './doubles/names';
import { withRealStatics } from './doubles/partial';
import { createReplacement } from './doubles/replacement';
import { asTable, defaultOf, holderOf, isNamespace, isTable, valueNamed } from './doubles/shape';

type Write = [cell: Cell, value: unknown];

/** The imports of one specifier, and the mock for them. */
interface Job {
  cells: Cell[];
  place: Place;
  host: Host;
}

function cellsFrom(specifier: string, { owner, cells }: View, host: Host): Cell[] {
  const identify = (each: string): string =>
    host.identify?.(each, owner) ?? each.replace(/^node:/, '');
  const imports = [...cells.values()].filter(({ facts }) => facts.from);
  const wanted = identify(specifier);
  const found = imports.filter(({ facts }) => identify(facts.from as string) === wanted);
  const closed = found.find(({ facts }) => facts.closedBy)?.facts;
  if (closed) throw closedBinding(closed.name, owner, closed.closedBy as string);
  if (found.length > 0) return found;

  const known = new Set(imports.map(({ facts }) => facts.from as string));
  throw noImport(`'${specifier}'`, owner, [...known]);
}

const holdsExports = ({ facts }: Cell): boolean => !facts.imported;

/** The names that the module takes: by its imports, and by reading them from what it imports whole. */
const namesTaken = (cells: Cell[]): string[] =>
  cells.flatMap(({ facts }) => facts.takes ?? facts.imported ?? []);

function notImported(name: string, { cells, place }: Job, fix?: string): Error {
  const known = cells.map(({ facts }) => facts.imported ?? '*');
  return noImport(`'${name}' from '${place.key}'`, place.owner, known, fix);
}

/** The imports by name, as the exports of a module. */
function asModule(cells: Cell[], valueOf: (cell: Cell) => unknown): Properties {
  const named = cells.filter((cell) => !holdsExports(cell));
  const values = named.map((cell) => [cell.facts.imported, valueOf(cell)]);
  return { ...Object.fromEntries(values), __esModule: true };
}

/** Two imports that hold one fake are no aliases of each other. */
const isKnownByValue = ({ layers, facts }: Cell): boolean =>
  layers.length === 0 || facts.imported === 'default';

/** Each fake goes to every import that leads to the value which it stands for. */
function writesByName(table: object, job: Job, check: (extra: string[]) => void): Write[] {
  const { cells, place, host } = job;
  const wholes = cells.filter(holdsExports).map((cell) => cell.read());
  const current = [asModule(cells, peekCell), ...wholes];
  const realOf = (name: string): unknown =>
    current.map((each) => valueNamed(each, name)).find((value) => value !== undefined);
  const overrides = nestedOverrides(table, realOf, place);

  const isImported = (name: string): boolean =>
    current.some((each) => holderOf(each, name)) ||
    (name === 'default' && isObject(realOf(name)) && isObject(overrides.get(name)));
  check(overrides.names().filter((name) => !isImported(name)));

  const getters = gettersOf(table);
  const named = asModule(cells, (cell) => isKnownByValue(cell) && peekCell(cell));
  const { viewOf, changes, show } = createReplacement([named, ...wholes], overrides, {
    isLive: getters.length > 0,
  });

  return cells.flatMap((cell): Write[] => {
    const { imported } = cell.facts;
    if (imported && overrides.has(imported)) {
      if (getters.includes(imported)) host.warn(getterReadOnce(place.key, imported));
      return [[cell, viewOf(named)[imported]]];
    }
    const before = holdsExports(cell) ? cell.read() : peekCell(cell);
    if (holdsExports(cell)) return changes(before) ? [[cell, viewOf(before)]] : [];
    return is(show(before), before) ? [] : [[cell, show(before)]];
  });
}

/** Names that the module does not import do no harm, if the mock has all that it takes. */
function writesOfTable(table: Properties, isPartial: boolean, job: Job): Write[] {
  return writesByName(table, job, (extra) => {
    const taken = namesTaken(job.cells);
    const lacking = taken.find((name) => !offers(table, name));
    const isCovered = taken.length > 0 && lacking === undefined;
    const strays = isPartial ? strayFunctions(table, {}) : [];
    const wrong = extra.find((name) => !isCovered || strays.includes(name));
    if (wrong === undefined) return;
    const fix = fixOfHabit(table) ?? (lacking && `Other names are accepted beside '${lacking}'.`);
    throw notImported(wrong, job, fix);
  });
}

/** One value stands for the default export, or for all that `require` gives. */
function writesOfWhole(mock: unknown, isPartial: boolean, job: Job): Write[] {
  const { cells } = job;
  const over = (real: () => unknown): unknown =>
    isPartial ? withRealStatics(mock as object, real()) : mock;

  // A `require` is not read unless its statics are kept, since a lazy one would load the module.
  const isRequired = (cell: Cell): boolean =>
    holdsExports(cell) && cell.facts.kind !== 'import' && !(isPartial && isNamespace(cell.read()));
  const required = cells.filter(isRequired).map((cell): Write => [cell, over(cell.read)]);

  const imported = cells.filter((cell) => !isRequired(cell));
  const modules = [asModule(imported, peekCell), ...imported.filter(holdsExports).map(peekCell)];
  const holder = modules.find((each) => offers(each, 'default') || !isNamespace(each));
  const table = asTable(
    mock,
    over(() => defaultOf(holder)),
  );
  const writes = [...required, ...writesByName(table, { ...job, cells: imported }, () => {})];
  if (writes.length > 0) return writes;
  throw notImported('default', job, fixOfHabit(mock));
}

function writesFor(given: unknown, job: Job): Write[] {
  const { cells, place, host } = job;
  assertIsCalled(given, place.key);
  const recipe = recipeOf(given);
  if (recipe?.kind === 'lazy') return writesFor(madeAtOnce(recipe.factory, place), job);

  // A call that was not rewritten has no value to read. Writing it says what to do.
  const unreadable = cells.find(({ facts }) => facts.kind === 'require' && facts.readOnly);
  if (unreadable) return [[unreadable, undefined]];

  if (recipe && recipe.kind !== 'partial') {
    // Every import is doubled where it stands. The helpers that need a loader are refused there.
    return cells
      .filter((cell) => recipe.kind !== 'auto' || isObject(cell.read()))
      .map((cell) => [cell, doubleOf(given, cell.read, place)]);
  }

  const mock = recipe ? recipe.overrides : given;
  const isByName = isTable(mock) || (recipe && typeof mock !== 'function');
  const writes = isByName
    ? writesOfTable(mock as Properties, Boolean(recipe), job)
    : writesOfWhole(mock, Boolean(recipe), job);
  const fix = recipe ? undefined : fixIfNoneOffered(mock, () => namesTaken(cells));
  if (fix) host.warn(likelyMistake(place.key, fix));
  return writes;
}

const isImportCall = ({ facts }: Cell): boolean => facts.readOnly === 'import-call';

function writesForKey(specifier: string, given: unknown, view: View, host: Host): Write[] {
  const all = cellsFrom(specifier, view, host);
  // With nothing else to replace, the write to an `import()` is tried, and says why it fails.
  const cells = all.every(isImportCall) ? all : all.filter((cell) => !isImportCall(cell));
  const writes = writesFor(given, { cells, place: placeOf(specifier, view.owner), host });
  if (cells.length < all.length) host.warn(notReached(specifier, `import() in ${view.owner}`));
  return writes;
}

export function replaceImportsOf(target: unknown, mocks: unknown, host: Host): DisposableUndo {
  const view = viewOf(target, host);
  if (!isObject(mocks) || recipeOf(mocks)) {
    throw badArgument('The mocks', 'an object keyed by specifier', mocks);
  }
  const writes = entries(mocks).flatMap(([key, given]) => writesForKey(key, given, view, host));
  return atomically(writes, ([cell, value]) => replaceAndWarn(cell, value, host));
}
