// The handle is a Proxy that reports data properties. Spy libraries can stub and restore those,
// where on accessors sinon silently does nothing and node:test throws.
import { readOnly } from '../errors';
import { peekCell } from './cells/trial';
import type { Cell, Spy } from './cells/types';
import type { Host } from './host';
import { captureStackTrace, create, defineProperty } from './intrinsics';
import { warnIfUnseen } from './undo/effect';
import { assignCell } from './undo/layers';
import { tryToRestoreSpy, writeSpy } from './undo/spies';
import {
  cellNamed,
  isListed,
  isOpen,
  listedCells,
  listedNames,
  openCell,
  whyNotOpen,
  type View,
} from './view';

type Name = string | symbol;

/** What `await`, `JSON.stringify` and sinon look for on any object. */
const PROBES = ['then', 'toJSON', 'hasOwnProperty'];

/** The line of the stack trace for whatever called `callee`. */
function callerOf(callee: (...args: never[]) => unknown): string {
  const holder = { stack: '' };
  captureStackTrace?.(holder, callee);
  const lines = String(holder.stack).split('\n');
  return lines.find((line) => /:\d+/.test(line)) ?? '';
}

function findOpen(view: View, name: Name): Cell | undefined {
  const cell = typeof name === 'string' ? cellNamed(view, name) : undefined;
  return cell && isOpen(cell) ? cell : undefined;
}

/** Puts the listed names on an object with their present values, for printing. */
function snapshotOf(view: View, values: object = {}): object {
  for (const cell of listedCells(view)) {
    const descriptor = { value: peekCell(cell), enumerable: true, configurable: true };
    defineProperty(values, cell.facts.name, descriptor);
  }
  return values;
}

export function createHandle(view: View, host: Host): object {
  const inspect = Symbol.for('nodejs.util.inspect.custom');
  const snapshot = (): object => snapshotOf(view);
  /** A spy library reads a descriptor before it assigns, and a test's own assignment does not. */
  let lastDescribed: Name | undefined;
  /** `Object.keys` and a spread read descriptors too. These are the ones that they have yet to read. */
  let beingListed = new Set<Name>();

  function read(_: object, name: Name): unknown {
    if (typeof name === 'symbol') return name === inspect ? snapshot : undefined;

    const cell = cellNamed(view, name);
    if (cell && isOpen(cell)) return cell.read();
    if (PROBES.includes(name)) return undefined;
    // An assertion library tries many names on any value that it compares or prints.
    if (!cell && host.isReadByLibrary(name, callerOf(read))) return undefined;
    throw whyNotOpen(view, name, cell);
  }

  function write(name: Name, value: unknown, how: Spy['how']): true {
    const cell = openCell(view, String(name));
    const isDescribed = lastDescribed === name;
    lastDescribed = undefined;

    const attempt = { value, how, isDescribed };
    if (tryToRestoreSpy(cell, attempt)) return true;

    const found = peekCell(cell);
    const isFromSpyLibrary = how === 'define' || isDescribed;
    if (isFromSpyLibrary) writeSpy(cell, attempt, found);
    else assignCell(cell, value);
    warnIfUnseen(cell, found, host);
    return true;
  }

  function describe(name: Name): PropertyDescriptor | undefined {
    const cell = findOpen(view, name);
    const isPartOfListing = beingListed.delete(name);
    lastDescribed = isPartOfListing ? undefined : name;
    if (!cell) return undefined;

    const enumerable = isListed(cell) && view.cells.has(name as string);
    return { value: peekCell(cell), writable: true, enumerable, configurable: true };
  }

  // console.log looks at a Proxy's target, and not through its traps.
  const target = create({ [inspect]: snapshot }) as object;

  return new Proxy(target, {
    get: read,
    set: (_, name, value) => write(name, value, 'assign'),
    has: (_, name) => findOpen(view, name) !== undefined,
    getOwnPropertyDescriptor: (_, name) => describe(name),
    getPrototypeOf: () => null,
    preventExtensions: () => false,

    ownKeys() {
      // node:assert lists the names to compare them, and then prints the bare target.
      snapshotOf(view, target);
      const names = listedNames(view);
      beingListed = new Set(names);
      return names;
    },

    defineProperty(_, name, descriptor) {
      const isPlainValue = 'value' in descriptor && descriptor.configurable !== false;
      if (!isPlainValue) throw readOnly(String(name), view.owner, 'shape');
      return write(name, descriptor.value, 'define');
    },

    deleteProperty(_, name) {
      throw readOnly(String(name), view.owner, 'shape');
    },
  });
}
