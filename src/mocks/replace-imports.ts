// `replaceImports`: mocks, keyed by specifier, become writes to a module's own import bindings.
import { badArgument, closedBinding, noImport } from '../errors';
import type { Cell } from '../runtime/cells/types';
import type { Host } from '../runtime/host';
import { entries, isObject } from '../runtime/intrinsics';
import { atomically, type DisposableUndo } from '../runtime/undo/groups';
import { replaceCell } from '../runtime/undo/layers';
import { viewOf, type View } from '../runtime/view';
import { getterReadOnce } from '../warnings';
import { doubleOf, gettersOf, madeAtOnce, nestedOverrides, placeOf, type Place } from './doubles';
import { recipeOf } from './doubles/helpers';
import { isNamespace, propertyNames } from './doubles/names';
import { only, overridesOf } from './doubles/overlay';
import { defaultOf, hasName, partly, withRealStatics } from './doubles/partial';

type Write = [cell: Cell, value: unknown];

function cellsFrom(specifier: string, { owner, cells }: View, host: Host): Cell[] {
  const identify = (each: string): string =>
    host.identify?.(each, owner) ?? each.replace(/^node:/, '');
  const imports = [...cells.values()].filter(({ facts }) => facts.from);
  const wanted = identify(specifier);
  const found = imports.filter(({ facts }) => identify(facts.from!) === wanted);
  const closed = found.find(({ facts }) => facts.closedBy)?.facts;
  if (closed) throw closedBinding(closed.name, owner, closed.closedBy!);
  if (found.length > 0) return found;
  throw noImport(`'${specifier}'`, owner, [...new Set(imports.map(({ facts }) => facts.from!))]);
}

/** A lazy require that was not rewritten has no value to read. Writing it says what to do. */
const isUnreadable = ({ facts }: Cell): boolean =>
  facts.kind === 'require' && Boolean(facts.readOnly);

const holdsWhole = ({ facts }: Cell): boolean => !facts.imported || facts.imported === 'default';

/** What a name is now, through whichever import shows it. */
function currentValue(cells: Cell[], name: string): unknown {
  const named = cells.find(({ facts }) => facts.imported === name);
  if (named) return named.read();
  const holders = cells.filter(holdsWhole).flatMap((cell) => [cell.read(), defaultOf(cell.read())]);
  const holder = holders.find((each) => hasName(each, name));
  return holder ? holder[name] : name === 'default' ? holders[0] : undefined;
}

/** Each name goes to its own imports, and onto any default or namespace import that has it. */
function writesByName(cells: Cell[], mock: object, place: Place, host: Host): Write[] {
  const overrides = nestedOverrides(mock, (name) => currentValue(cells, name), place);
  const getters = gettersOf(mock);
  const unused = new Set(overrides.names());
  const writes = cells.flatMap((cell): Write[] => {
    const { imported } = cell.facts;
    if (imported && overrides.has(imported)) {
      if (getters.includes(imported)) host.warn(getterReadOnce(place.key, imported));
      unused.delete(imported);
      return [[cell, overrides.get(imported)]];
    }
    if (!holdsWhole(cell)) return [];
    const current = cell.read();
    const isThere = (name: string | symbol): boolean =>
      hasName(current, name) || hasName(defaultOf(current), name);
    const candidates = [...overrides.names(), ...(isObject(current) ? propertyNames(current) : [])];
    const present = only(overrides, isThere);
    if (!candidates.some(present.has)) return [];
    present.names().forEach((name) => unused.delete(name));
    return [[cell, partly(current, present, getters.length > 0)]];
  });
  const [missed] = unused;
  if (missed === undefined) return writes;
  throw noImport(
    `'${missed}' from '${place.key}'`,
    place.owner,
    cells.map(({ facts }) => facts.imported ?? '*'),
  );
}

/** Anything but an object stands for the default export, or for all that `require` gives. */
function writesOfWhole(cells: Cell[], mock: unknown, keepsStatics: boolean, place: Place): Write[] {
  const statics = typeof mock === 'function' ? propertyNames(mock) : [];
  const over = (real: () => unknown): unknown =>
    keepsStatics ? withRealStatics(mock as object, real()) : mock;
  const writes = cells.flatMap((cell): Write[] => {
    const { imported, kind } = cell.facts;
    if (!holdsWhole(cell)) {
      return statics.includes(imported!)
        ? [[cell, overridesOf(mock as object).get(imported!)]]
        : [];
    }
    if (imported || kind !== 'import') return [[cell, over(cell.read)]];
    const current = cell.read();
    const isModule = isNamespace(current) && 'default' in current;
    return isModule
      ? [[cell, partly(current, overridesOf({ default: over(() => current.default) }))]]
      : [];
  });
  if (writes.length > 0) return writes;
  throw noImport(
    `'default' from '${place.key}'`,
    place.owner,
    cells.map(({ facts }) => facts.imported ?? '*'),
  );
}

function writesFor(cells: Cell[], given: unknown, place: Place, host: Host): Write[] {
  const recipe = recipeOf(given);
  if (recipe?.kind === 'lazy') {
    return writesFor(cells, madeAtOnce(recipe.factory, place), place, host);
  }
  const unreadable = cells.find(isUnreadable);
  if (unreadable) return [[unreadable, given]];
  if (recipe && recipe.kind !== 'partial') {
    // Every import is doubled where it stands. The helpers that need a loader are refused there.
    return cells
      .filter((cell) => recipe.kind !== 'auto' || isObject(cell.read()))
      .map((cell) => [cell, doubleOf(given, cell.read, place)]);
  }
  const mock = recipe ? recipe.overrides : given;
  return typeof mock === 'object' && mock !== null
    ? writesByName(cells, mock, place, host)
    : writesOfWhole(cells, mock, recipe !== undefined, place);
}

export function replaceImportsOf(target: unknown, mocks: unknown, host: Host): DisposableUndo {
  const view = viewOf(target, host);
  if (!isObject(mocks) || recipeOf(mocks)) {
    throw badArgument('The mocks', 'an object keyed by specifier', mocks);
  }
  const writes = entries(mocks).flatMap(([specifier, given]) =>
    writesFor(cellsFrom(specifier, view, host), given, placeOf(specifier, view.owner), host),
  );
  return atomically(writes, ([cell, value]) => replaceCell(cell, value));
}
