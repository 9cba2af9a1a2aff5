// A write has to take effect, or say that it did not.
import { cannotReplace, helperInPlace, readOnly } from '../../errors';
import { RECIPE } from '../../protocol';
import { unseenWrite } from '../../warnings';
import type { Cell, Undo } from '../cells/types';
import type { Host } from '../host';
import {
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  getPrototypeOf,
  is,
  isObject,
  keys,
} from '../intrinsics';
import { announceWrite } from '../registry/extensions';

/**
 * What a value describes, if `partial` or another helper made it. It looks at own properties only,
 * since a mock may be a Proxy that answers to any key.
 */
export const ownRecipe = (value: unknown): { kind: string } | undefined =>
  isObject(value) ? getOwnPropertyDescriptor(value, RECIPE)?.value : undefined;

/**
 * Whether a read is sure to give the very value that was written. It is not for a `#member`, which
 * has no record and may be a setter, nor for Svelte's state, nor for a carrier, which puts the fakes
 * of its other imports in front. To read a lazy `require` would load the real module.
 */
const readsBackAsWritten = ({ facts, record }: Cell): boolean =>
  record !== undefined && !facts.isRune && !facts.carrier && facts.kind !== 'require';

/**
 * `replace(m, { readFile })` chooses a cell by name, and `replaceImports(m, { fs })` by specifier. If
 * only compiled text was read, the source may call that import otherwise, and only the second works.
 */
export type ChosenBy = 'name' | 'specifier';

function writeOrRefuse(cell: Cell, value: unknown, chosenBy: ChosenBy): Undo {
  const { name, refusal } = cell.facts;
  if (refusal && chosenBy === 'name') throw cannotReplace(name, cell.owner, refusal);
  const recipe = ownRecipe(value);
  if (recipe) throw helperInPlace(recipe.kind, name);

  const undo = cell.write(value);
  if (!readsBackAsWritten(cell) || is(cell.read(), value)) return undo;
  undo();
  throw readOnly(name, cell.owner, 'no-effect');
}

function hasValue(cell: Cell, value: unknown): boolean {
  try {
    return cell.facts.kind !== 'require' && is(cell.read(), value);
  } catch {
    // It is not initialised yet.
    return false;
  }
}

/** Writes a cell, and fails unless the module then reads that value. `handle.x = handle.x` never fails. */
export function writeChecked(cell: Cell, value: unknown, chosenBy: ChosenBy = 'name'): Undo {
  let undo: Undo;
  try {
    undo = writeOrRefuse(cell, value, chosenBy);
  } catch (error) {
    if (hasValue(cell, value)) return () => {};
    throw error;
  }

  announceWrite();
  return () => {
    undo();
    announceWrite();
  };
}

/** In an own or inherited property. It runs no getter, and does not go through the items of a list. */
function holds(holder: unknown, value: unknown): boolean {
  if (!isObject(holder) || (typeof holder === 'object' && 'length' in holder)) return false;
  const isThere = (name: string): boolean =>
    name !== 'constructor' && getOwnPropertyDescriptor(holder, name)?.value === value;
  return getOwnPropertyNames(holder).some(isThere) || holds(getPrototypeOf(holder), value);
}

/** The export through which importers still get the value that was replaced. */
function exportHolding({ record }: Cell, replaced: unknown): string | undefined {
  const exports = record?.module?.exports;
  if (!isObject(exports) || !isObject(replaced)) return undefined;
  return keys(exports).find((name) => exports[name] === replaced || holds(exports[name], replaced));
}

/** To be called after a write, with the value that it replaced. */
export function warnIfUnseen(cell: Cell, replaced: unknown, host: Host): void {
  const { name, seenBy } = cell.facts;
  if (!seenBy || is(cell.read(), replaced)) return;

  const holder = exportHolding(cell, replaced);
  if (holder || seenBy === 'nobody') host.warn(unseenWrite(name, cell.owner, holder));
}
