// Joins each name of the source to what holds it in the code that runs.
import { findCarriers, type Carrier } from './carriers';
import type { Declarations } from './declarations';
import { assignedExport } from './exports';
import type { Parsed } from '../parse/parser';
import { literal } from '../literals';
import type { Binding, Declaration } from '../types';

/** A compiler renames what collides with its own names: esbuild to `module2`, Babel to `_module`. */
function localFor(
  name: string,
  declared: Declarations,
  names: Declarations,
): Declaration | undefined {
  if (declared.has(name)) return declared.get(name);
  const renamed = [`${name}2`, `${name}3`, `_${name}`].find(
    (n) => declared.has(n) && !names.has(n),
  );
  return renamed === undefined ? undefined : declared.get(renamed);
}

/** Finds the carrier of each import. Statements that import one name take their carriers in order. */
function carrierFinder(
  carriers: Carrier[],
  names: Declarations,
): (d: Declaration) => Carrier | undefined {
  const specifiers = new Set([...names.values()].map(({ from }) => from));
  const statements = new Map<string, Set<number>>();
  return ({ from, imported, tagSites }) => {
    // A variable that the source names itself, such as a namespace, carries no other import.
    const readers = carriers.filter(
      ({ members, declaration }) => members.has(imported!) && !names.has(declaration.name),
    );
    let candidates = readers.filter(({ declaration }) => declaration.from === from);
    if (candidates.length === 0) {
      // The compiler may have rewritten the specifier. Accept that only if there is no choice.
      candidates = readers.filter(({ declaration }) => !specifiers.has(declaration.from));
      if (candidates.length > 1) return undefined;
    }
    const key = `${from}\0${imported}`;
    const seen = (statements.get(key) ?? new Set()).add(Math.min(...tagSites));
    statements.set(key, seen);
    return candidates[seen.size - 1] ?? candidates[0];
  };
}

function bind(
  declaration: Declaration,
  local: Declaration | undefined,
  mirrors: string[],
): Binding {
  const { name, kind, from, imported, position, exportedInline } = declaration;
  const targets = local ? [local.name, ...mirrors] : mirrors;
  const livesOnExports = exportedInline && kind !== 'function' && kind !== 'class';
  const read = (livesOnExports && mirrors[0]) || targets[0];
  const { constAt, block } = local ?? {};
  return { name, kind, from, imported, position, declaration, read, targets, constAt, block };
}

/**
 * @param names the source's declarations
 * @param declared those of `output`, which are the same when nothing compiled it
 */
export function matchBindings(
  names: Declarations,
  output: Parsed,
  declared: Declarations,
  isReadAsValue: (declaration: Declaration) => boolean,
): Binding[] {
  if (names === declared) return [...names.values()].map((each) => bind(each, each, []));

  const isCommonJs = output.format === 'commonjs';
  const assigned = new Set(isCommonJs ? output.exportAssignments.map(assignedExport) : []);
  const carriers = isCommonJs ? findCarriers(output, declared) : [];
  const carrierOf = carrierFinder(carriers, names);
  const bindings: Binding[] = [];
  for (const declaration of names.values()) {
    if (isCommonJs && declaration.kind === 'import' && declaration.imported !== undefined) {
      const carrier = carrierOf(declaration)?.declaration;
      if (carrier) bindings.push({ ...bind(declaration, carrier, []), carrier: carrier.name });
      continue;
    }
    const local = localFor(declaration.name, declared, names);
    // swc keeps a namespace in the carrier of the module's other imports.
    const whole =
      isCommonJs && declaration.kind === 'import' && !local
        ? carriers.find((each) => each.declaration.from === declaration.from)?.declaration
        : undefined;
    if (whole && !names.has(whole.name) && isReadAsValue(declaration)) {
      bindings.push({ ...bind(declaration, whole, []), carrier: whole.name });
      continue;
    }
    const mirrors = [...new Set(declaration.exportedAs)]
      .filter((name) => assigned.has(name))
      .map((name) => `exports[${literal(name)}]`);
    // With neither, the compiler dropped it: a type, or an import that nothing uses.
    if (local || mirrors.length > 0) bindings.push(bind(declaration, local, mirrors));
  }
  return bindings;
}
