import { closedBinding, noBinding, readOnly } from '../errors';
import { create, defineProperty } from './intrinsics';
import { restoreSpy, writeCell, writeSpy } from './journal';
import { nearest } from './nearest';
import type { Cell, Cells, Registry, Spy } from './types';

/** Everything that one target gives access to. */
export interface View {
  owner: string;
  cells: Cells;
  /** An export that is no binding of the module itself. It is reached, and not listed. */
  exported?(name: string): Cell | undefined;
}

const cellNamed = (view: View, name: string | symbol): Cell | undefined =>
  typeof name === 'string' ? (view.cells.get(name) ?? view.exported?.(name)) : undefined;

/** What `await`, `JSON.stringify` and sinon look for on any object. */
const PROBES = ['then', 'toJSON', 'hasOwnProperty'];

const MATCHERS =
  /node_modules[\\/](?:.*[\\/])?(?:expect|pretty-format|jest-(?!mock)[\w-]+|@jest|vitest|@vitest(?![\\/]spy)|chai|loupe)[\\/]|\(?node:(?:assert|internal\/(?:assert|util))/;

/** An assertion library tries many names on any value that it compares or prints. */
function isAskedByMatcher(trap: (...args: never[]) => unknown): boolean {
  const holder = { stack: '' };
  Error.captureStackTrace?.(holder, trap);
  const caller = String(holder.stack)
    .split('\n')
    .find((line) => /:\d+/.test(line));
  return MATCHERS.test(caller ?? '');
}

const isOpen = (cell: Cell | undefined): cell is Cell =>
  cell !== undefined && !cell.facts.closedBy && cell.facts.kind !== 'require';

const isListed = (cell: Cell): boolean => isOpen(cell) && cell.facts.kind !== 'global';

const listedNames = ({ cells }: View): string[] =>
  [...cells.values()].filter(isListed).map(({ facts }) => facts.name);

/** The cell of a name, or the error that says why there is none. */
export function openCell(view: View, name: string): Cell {
  const cell = cellNamed(view, name);
  if (cell?.facts.closedBy) throw closedBinding(name, cell.owner, cell.facts.closedBy);
  if (isOpen(cell)) return cell;
  throw noBinding(name, view.owner, nearest(name, listedNames(view)));
}

/** Listing the names must not fail on one that is not initialised yet. */
function peek(cell: Cell): unknown {
  try {
    return cell.read();
  } catch {
    return undefined;
  }
}

/** A Proxy that reports data properties, which is what spy libraries can stub and restore. */
export function createHandle(view: View, registry: Registry): object {
  const find = (name: string | symbol): Cell | undefined => {
    const cell = cellNamed(view, name);
    return isOpen(cell) ? cell : undefined;
  };
  /** A spy library reads a descriptor before it assigns, and a test's own assignment does not. */
  let described: string | symbol | undefined;
  /** The names that `Object.keys` or a spread has yet to read. */
  let listing = new Set<string | symbol>();
  const write = (name: string | symbol, value: unknown, how: Spy['how']): true => {
    const cell = openCell(view, String(name));
    const isDescribed = described === name;
    described = undefined;
    if (restoreSpy(cell, value, how, isDescribed)) return true;
    if (how === 'define' || isDescribed) writeSpy(registry, cell, value, peek(cell), how);
    else writeCell(registry, cell, value, false);
    return true;
  };
  const snapshot = (): object => {
    const values = {};
    for (const name of listedNames(view)) {
      defineProperty(values, name, { value: peek(find(name)!), enumerable: true });
    }
    return values;
  };
  // console.log looks at a Proxy's target, and not through its traps.
  const inspect = Symbol.for('nodejs.util.inspect.custom');
  const target = create({ [inspect]: snapshot }) as object;

  return new Proxy(target, {
    get: function read(_, name) {
      if (typeof name === 'symbol') return name === inspect ? snapshot : undefined;
      const isProbe = !cellNamed(view, name) && isAskedByMatcher(read);
      return isProbe || (PROBES.includes(name) && !find(name))
        ? undefined
        : openCell(view, name).read();
    },
    set: (_, name, value) => write(name, value, 'assign'),
    has: (_, name) => find(name) !== undefined,
    ownKeys: () => [...(listing = new Set(listedNames(view)))],
    getPrototypeOf: () => null,
    getOwnPropertyDescriptor(_, name) {
      const cell = find(name);
      described = listing.delete(name) ? undefined : name;
      return (
        cell && {
          value: peek(cell),
          writable: true,
          enumerable: isListed(cell) && view.cells.has(name as string),
          configurable: true,
        }
      );
    },
    defineProperty(_, name, descriptor) {
      if ('value' in descriptor && descriptor.configurable !== false) {
        return write(name, descriptor.value, 'define');
      }
      throw readOnly(String(name), view.owner, 'shape');
    },
    deleteProperty(_, name) {
      throw readOnly(String(name), view.owner, 'shape');
    },
    preventExtensions: () => false,
  });
}
