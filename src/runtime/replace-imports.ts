import { badArgument, closedBinding, noImport } from '../errors';
import type { View } from './handle';
import { entries, isObject } from './intrinsics';
import { overlay, propertyNames } from './overlay';
import type { Cell, Host } from './types';

type Write = [cell: Cell, value: unknown];

const withoutScheme = (specifier: string): string => specifier.replace(/^node:/, '');

function cellsFrom(specifier: string, { owner, cells }: View, host: Host): Cell[] {
  const imports = [...cells.values()].filter(({ facts }) => facts.from !== undefined);
  const written = imports.filter(
    ({ facts }) => withoutScheme(facts.from!) === withoutScheme(specifier),
  );
  if (written.length > 0) return written;

  const resolved = (each: string): string | undefined => {
    try {
      return host.resolve(each, owner)[0];
    } catch {
      return undefined;
    }
  };
  const target = resolved(specifier);
  const same =
    target === undefined ? [] : imports.filter(({ facts }) => resolved(facts.from!) === target);
  if (same.length > 0) return same;
  throw noImport(`'${specifier}'`, owner, [...new Set(imports.map(({ facts }) => facts.from!))]);
}

/** A function or a primitive stands for the default export, or for all that `require` gives. */
function wholeWrites(cells: Cell[], mock: unknown): Write[] {
  return cells.flatMap((cell): Write[] => {
    const { imported, kind } = cell.facts;
    if (imported !== undefined) return imported === 'default' ? [[cell, mock]] : [];
    return [[cell, kind === 'import' ? overlay(cell.read() as object, { default: mock }) : mock]];
  });
}

/** Each name goes to its own imports, and onto any default or namespace import that has it. */
function namedWrites(cells: Cell[], mock: Record<string, unknown>, unused: Set<string>): Write[] {
  const names = [...unused];
  const over = (base: unknown): unknown => {
    const present = isObject(base) ? names.filter((name) => name in base) : [];
    const overrides: Record<string, unknown> = {};
    for (const name of present) overrides[name] = mock[name];
    present.forEach((name) => unused.delete(name));
    // `import * as fs` also offers `fs.default.readFile`.
    if (present.length > 0 && !('default' in overrides)) {
      const inner = (base as Record<string, unknown>).default;
      if (isObject(inner) && inner !== base && present.some((name) => name in inner)) {
        overrides.default = overlay(inner, { ...overrides });
      }
    }
    return present.length > 0 ? overlay(base as object, overrides) : base;
  };

  return cells.flatMap((cell): Write[] => {
    const { imported, kind, readOnly } = cell.facts;
    if (imported !== undefined && names.includes(imported)) {
      unused.delete(imported);
      return [[cell, mock[imported]]];
    }
    if (imported !== undefined && imported !== 'default') return [];
    // A lazy require that was not rewritten has no value to read. Writing it says what to do.
    if (kind === 'require' && readOnly) {
      unused.clear();
      return [[cell, mock]];
    }
    const current = cell.read();
    const replaced = over(current);
    return replaced === current ? [] : [[cell, replaced]];
  });
}

/** The writes that put mocks, keyed by specifier, in place of a module's imports. */
export function importWrites(view: View, mocks: unknown, host: Host): Write[] {
  if (!isObject(mocks)) throw badArgument('The mocks', 'an object keyed by specifier', mocks);
  return entries(mocks).flatMap(([specifier, mock]) => {
    const cells = cellsFrom(specifier, view, host);
    const closed = cells.find(({ facts }) => facts.closedBy);
    if (closed) throw closedBinding(closed.facts.name, view.owner, closed.facts.closedBy!);

    const byName = typeof mock === 'object' && mock !== null;
    const unused = new Set(byName ? propertyNames(mock) : []);
    const writes = byName
      ? namedWrites(cells, mock as Record<string, unknown>, unused)
      : wholeWrites(cells, mock);
    const [missed] = byName ? unused : writes.length === 0 ? ['default'] : [];
    if (missed === undefined) return writes;
    throw noImport(
      `'${missed}' from '${specifier}'`,
      view.owner,
      cells.map(({ facts }) => facts.imported ?? '*'),
    );
  });
}
