// Joins each name of the source to what holds it in the code that runs.
import { findCarriers, type Carrier } from './carriers';
import type { Declarations } from '../declarations';
import { assignedExport } from '../exports';
import { literal } from '../../literals';
import type { Binding, Declaration } from '../../types';
import { refuse } from '../problems';
import { compiledFormsOf, type Side } from './renamed';

const lastPartOf = (specifier = ''): string | undefined => specifier.split('/').at(-1);

/** As '../lib/rate' and '@/lib/rate' do. */
const endAlike = (first?: string, second?: string): boolean =>
  lastPartOf(first) === lastPartOf(second);

/** Finds the carrier of each import. Statements that import one name take their carriers in order. */
function carrierFinder(
  carriers: Carrier[],
  names: Declarations,
): (d: Declaration) => Carrier | undefined {
  const specifiers = new Set([...names.values()].map(({ from }) => from));
  const statements = new Map<string, Set<number>>();
  return ({ from, imported, tagSites }) => {
    const readers = carriers.filter(({ members }) => members.has(imported!));
    let candidates = readers.filter(({ declaration }) => declaration.from === from);
    if (candidates.length === 0) {
      // The compiler may have rewritten the specifier. Accept that only if there is no choice.
      candidates = readers.filter(({ declaration }) => !specifiers.has(declaration.from));
      if (candidates.length > 1) {
        candidates = candidates.filter(({ declaration }) => endAlike(declaration.from, from));
      }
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
  const { constAt, block, from: compiledFrom } = local ?? {};
  const inOutput = { read, targets, constAt, block, compiledFrom };
  return { name, kind, from, imported, position, declaration, ...inOutput };
}

function refuseIfInDoubt(binding: Binding, forms: Declaration[]): void {
  if (forms.length < 2) return;
  const names = forms.map(({ name }) => `'${name}'`).join(' or ');
  refuse(
    binding,
    `its compiler has a variable of that name too, so it may be ${names}. Rename it.`,
  );
}

/** In CommonJS, a compiler keeps these on a carrier, and declares no variable for them. */
const isNamedImport = ({ kind, imported }: Declaration): boolean =>
  kind === 'import' && imported !== undefined;

/** The two sides are the same when nothing compiled the source. */
export function matchBindings(
  source: Side,
  compiled: Side,
  isReadAsValue: (declaration: Declaration) => boolean,
): Binding[] {
  const written = [...source.declarations.values()];
  const { parsed: output, declarations: declared } = compiled;
  if (source.declarations === declared) return written.map((each) => bind(each, each, []));

  const isCommonJs = output.format === 'commonjs';
  const isCarried = (each: Declaration): boolean => isCommonJs && isNamedImport(each);
  const forms = new Map(
    written.map((each) => [each, isCarried(each) ? [] : compiledFormsOf(each, source, compiled)]),
  );
  const localOf = (each: Declaration): Declaration | undefined => forms.get(each)![0];

  // A variable that the source declares itself, such as a namespace, carries no other import.
  const own = new Set(written.map(localOf));
  const holdingModules = isCommonJs ? findCarriers(output, declared) : [];
  const carriers = holdingModules.filter(({ declaration }) => !own.has(declaration));
  const findCarrier = carrierFinder(carriers, source.declarations);
  const assigned = new Set(isCommonJs ? output.exportAssignments.map(assignedExport) : []);

  function carrierOf(declaration: Declaration): Declaration | undefined {
    if (declaration.carrier !== undefined) return declared.get(declaration.carrier);
    if (isCarried(declaration)) return findCarrier(declaration)?.declaration;

    // swc keeps a namespace in the carrier of the module's other imports.
    if (declaration.kind !== 'import' || localOf(declaration)) return undefined;
    const whole = carriers.find((each) => each.declaration.from === declaration.from);
    return whole && isReadAsValue(declaration) ? whole.declaration : undefined;
  }

  return written.flatMap((declaration): Binding[] => {
    const carrier = carrierOf(declaration);
    if (carrier) return [{ ...bind(declaration, carrier, []), carrier: carrier.name }];
    if (isCarried(declaration)) return [];

    const local = localOf(declaration);
    const mirrors = [...new Set(declaration.exportedAs)]
      .filter((name) => assigned.has(name))
      .map((name) => `exports[${literal(name)}]`);
    // With neither, the compiler dropped it: a type, or an import that nothing uses.
    if (!local && mirrors.length === 0) return [];

    const binding = bind(declaration, local, mirrors);
    refuseIfInDoubt(binding, forms.get(declaration)!);
    return [binding];
  });
}
