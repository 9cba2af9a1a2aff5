import { badArgument, closedBinding, noImport } from '../errors';
import type { View } from './handle';
import { entries, isObject } from './intrinsics';
import { overlay, propertyNames } from './overlay';
import type { Cell, Host } from './types';

type Write = [cell: Cell, value: unknown];
type Exports = Record<string, unknown>;

function cellsFrom(specifier: string, { owner, cells }: View, host: Host): Cell[] {
  const identify = (each: string): string =>
    host.identify?.(each, owner) ?? each.replace(/^node:/, '');
  const imports = [...cells.values()].filter(({ facts }) => facts.from);
  const wanted = identify(specifier);
  const found = imports.filter(({ facts }) => identify(facts.from!) === wanted);
  if (found.length > 0) return found;
  throw noImport(`'${specifier}'`, owner, [...new Set(imports.map(({ facts }) => facts.from!))]);
}

/** Each name goes to its own imports, and onto any default or namespace import that has it. */
function writesFor(specifier: string, mock: unknown, view: View, host: Host): Write[] {
  const cells = cellsFrom(specifier, view, host);
  // Anything but an object stands for the default export, or for all that `require` gives.
  const isWhole = typeof mock !== 'object' || !mock;
  const exports = (isWhole ? { default: mock } : mock) as Exports;
  const names = propertyNames(exports);
  const unused = new Set(names);
  const take = (name: string): unknown => (unused.delete(name), exports[name]);

  const over = (base: unknown, isNamespace: boolean): unknown => {
    const present = isObject(base) ? names.filter((name) => name in base) : [];
    if (present.length === 0) return base;
    const real = base as Exports;
    // `import * as fs` also offers `fs.default.readFile`.
    const overrides: Exports =
      isNamespace && 'default' in real ? { default: over(real.default, false) } : {};
    for (const name of present) overrides[name] = take(name);
    return overlay(real, overrides);
  };

  const writes = cells.flatMap((cell): Write[] => {
    const { name, imported, kind, readOnly, closedBy } = cell.facts;
    if (closedBy) throw closedBinding(name, view.owner, closedBy);
    if (imported && names.includes(imported)) return [[cell, take(imported)]];
    if (imported && imported !== 'default') return [];
    // A lazy require that was not rewritten has no value to read. Writing it says what to do.
    if (kind !== 'import' && (isWhole || readOnly)) return (unused.clear(), [[cell, mock]]);
    const current = cell.read();
    const replaced = over(current, !imported);
    return replaced === current ? [] : [[cell, replaced]];
  });
  const [missed] = unused;
  if (missed === undefined) return writes;
  throw noImport(
    `'${missed}' from '${specifier}'`,
    view.owner,
    cells.map(({ facts }) => facts.imported ?? '*'),
  );
}

/** The writes that put mocks, keyed by specifier, in place of a module's imports. */
export function importWrites(view: View, mocks: unknown, host: Host): Write[] {
  if (!isObject(mocks)) throw badArgument('The mocks', 'an object', mocks);
  return entries(mocks).flatMap(([specifier, mock]) => writesFor(specifier, mock, view, host));
}
