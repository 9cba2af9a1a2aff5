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
import { doubleOf, gettersOf, nestedOverrides, placeOf, withoutLazy, type Place } from './doubles';
import { fixIfNoneOffered, fixOfHabit } from './doubles/habits';
import { recipeOf } from './doubles/helpers';
import { offers, propertyNames, type Properties } from './doubles/names';
import { withRealStatics } from './doubles/partial';
import { createReplacement } from './doubles/replacement';
import { asTable, holderOf, isNamespace, isTable, valueNamed } from './doubles/shape';

type Write = [cell: Cell, value: unknown];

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

/** The names that the module takes: by its imports, and by reading them from what it imports whole. */
const namesTaken = (cells: Cell[]): string[] =>
  cells.flatMap(({ facts }) => facts.takes ?? facts.imported ?? []);

/** The exports as the module sees them: those that it imports by name, and each import of the whole. */
function exportsIn(cells: Cell[], isWanted: (cell: Cell) => boolean = () => true): unknown[] {
  const named: Properties = { __esModule: true };
  const wholes: unknown[] = [];
  for (const cell of cells) {
    const { imported } = cell.facts;
    // Of `import { get, post }`, only `get` may be wanted. `post` must still count as a name that the
    // module has, but as no alias of `get`. So it gets `false` in place of its value.
    if (imported) named[imported] = isWanted(cell) && peekCell(cell);
    else wholes.push(cell.read());
  }
  return [named, ...wholes];
}

const currentValue = (cells: Cell[], name: string): unknown =>
  exportsIn(cells)
    .map((each) => valueNamed(each, name))
    .find((value) => value !== undefined);

/** Each fake goes to every import that leads to the value which it stands for. */
function writesByName(table: object, cells: Cell[], place: Place, host: Host): Write[] {
  const overrides = nestedOverrides(table, (name) => currentValue(cells, name), place);
  const getters = gettersOf(table);
  // An earlier call may have given two imports one fake, and that makes them no aliases. So the value
  // of an import that is written to is left out, but for the default, on which names are found.
  const mayShowAlias = ({ layers, facts }: Cell): boolean =>
    layers.length === 0 || facts.imported === 'default';
  const modules = exportsIn(cells, mayShowAlias);
  const { viewOf, changes, show } = createReplacement(modules, overrides, {
    isLive: getters.length > 0,
  });

  return cells.flatMap((cell): Write[] => {
    const { imported } = cell.facts;
    const before = peekCell(cell);
    if (!imported) return changes(before) ? [[cell, viewOf(before)]] : [];
    if (!overrides.has(imported)) {
      const after = show(before);
      return is(after, before) ? [] : [[cell, after]];
    }

    if (getters.includes(imported)) host.warn(getterReadOnce(place.key, imported));
    return [[cell, viewOf(modules[0] as Properties)[imported]]];
  });
}

/** One value stands for the default export, or for all that `require` gives. */
function writesOfWhole(
  mock: unknown,
  isPartial: boolean,
  cells: Cell[],
  place: Place,
  host: Host,
): Write[] {
  const over = (real: () => unknown): unknown =>
    isPartial ? withRealStatics(mock as object, real()) : mock;

  // A `require` is not read unless its statics are kept, since a lazy one would load the module.
  const required = cells.filter(
    ({ facts, read }) =>
      !facts.imported && facts.kind !== 'import' && !(isPartial && isNamespace(read())),
  );
  const imported = cells.filter((cell) => !required.includes(cell));
  const main = over(() => currentValue(imported, 'default'));
  return [
    ...required.map((cell): Write => [cell, over(cell.read)]),
    ...writesByName(asTable(mock, main), imported, place, host),
  ];
}

/** A name that the module does not import does no harm, if the mock has all that the module takes. */
function wrongName(table: Properties, isPartial: boolean, cells: Cell[]): string | undefined {
  const taken = namesTaken(cells);
  const coversAll = taken.length > 0 && taken.every((name) => offers(table, name));
  const modules = exportsIn(cells);
  const isImported = (name: string): boolean =>
    modules.some((each) => holderOf(each, name)) ||
    (name === 'default' && isObject(currentValue(cells, name)) && isObject(table[name]));
  const isHarmless = (name: string): boolean =>
    coversAll && !(isPartial && typeof table[name] === 'function');
  return propertyNames(table).find((name) => !isImported(name) && !isHarmless(name));
}

function writesFor(given: unknown, cells: Cell[], place: Place, host: Host): Write[] {
  // A call that was not rewritten has no value to read. Writing it says what to do.
  const unreadable = cells.find(({ facts }) => facts.kind === 'require' && facts.readOnly);
  if (unreadable) return [[unreadable, undefined]];

  const recipe = recipeOf(given);
  if (recipe && recipe.kind !== 'partial') {
    // Every import is doubled where it stands. The helpers that need a loader are refused there.
    return cells
      .filter((cell) => recipe.kind !== 'auto' || isObject(cell.read()))
      .map((cell) => [cell, doubleOf(given, cell.read, place)]);
  }

  const mock = (recipe ? recipe.overrides : given) as Properties;
  const isPartial = recipe !== undefined;
  const isByName = isPartial ? typeof mock !== 'function' : isTable(mock);
  const writes = isByName
    ? writesByName(mock, cells, place, host)
    : writesOfWhole(mock, isPartial, cells, place, host);

  // One value that reached no import stood for a default export, which the module does not take.
  const unusedDefault = writes.length === 0 && 'default';
  const wrong = isByName ? wrongName(mock, isPartial, cells) : unusedDefault;
  if (wrong) {
    const known = cells.map(({ facts }) => facts.imported ?? '*');
    throw noImport(`'${wrong}' from '${place.key}'`, place.owner, known, fixOfHabit(given));
  }
  const fix = fixIfNoneOffered(given, () => namesTaken(cells));
  if (fix) host.warn(likelyMistake(place.key, fix));
  return writes;
}

function writesForKey(key: string, given: unknown, view: View, host: Host): Write[] {
  const all = cellsFrom(key, view, host);
  const others = all.filter(({ facts }) => facts.readOnly !== 'import-call');
  // With nothing else to replace, the write to an `import()` is tried, and says why it fails.
  const cells = others.length > 0 ? others : all;
  if (cells.length < all.length) host.warn(notReached(key, `import() in ${view.owner}`));

  const place = placeOf(key, view.owner);
  return writesFor(withoutLazy(given, place), cells, place, host);
}

export function replaceImportsOf(target: unknown, mocks: unknown, host: Host): DisposableUndo {
  const view = viewOf(target, host);
  if (!isObject(mocks) || recipeOf(mocks)) {
    throw badArgument('The mocks', 'an object keyed by specifier', mocks);
  }
  const writes = entries(mocks).flatMap(([key, given]) => writesForKey(key, given, view, host));
  return atomically(writes, ([cell, value]) => replaceAndWarn(cell, value, host, 'specifier'));
}
