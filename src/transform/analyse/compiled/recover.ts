// Recovers the source's names and exports from a compiler's output, when the source is not at hand.
import type { Parsed } from '../../parse/parser';
import type { Declarations } from '../declarations';
import {
  chainOf,
  exportGettersOf,
  topLevelExpressions,
  variablesOfChains,
  type ExportGetters,
} from './exports';
import { isLikelyHelper, telltaleHelpers } from './helpers';
import { recoverImports } from './carriers';
import { memberName, nameOf, type Node } from '../../parse/ast';
import type { Binding, Declaration } from '../../types';
import { assignedExport, exportBinding } from '../exports';

export interface Recovered {
  /** The source's declarations, as far as they are known. */
  names: Declarations;
  /** Exports that are no bindings, and that the source's `export` statements do not show as they are. */
  exports: Binding[];
  /**
   * The bindings that importers may or may not follow. tsc writes `exports.a = b` both for
   * `export const a = b`, which copies, and for `export { b as a }`, which is live.
   */
  inDoubt: Set<string>;
}

interface Recovery extends Recovered {
  parsed: Parsed;
  declared: Declarations;
  getters: ExportGetters;
}

/** What Babel, swc and tsc call a default export that has no name. */
const MADE_FOR_DEFAULT = /^_default\d*$|^default_\d+$/;

function slotOfDefault(targets: string[], constAt?: number): Binding {
  return exportBinding('default', { read: targets[0], targets, constAt, hasSlot: true });
}

/** Whether the compiler declared the variable that the default export follows. */
function isMadeForDefault({ name }: Declaration, { machinery }: ExportGetters): boolean {
  // esbuild names it after the file, as it does the object of the exports.
  const ofEsbuild = name.replace(/_default\d*$/, '_exports');
  return MADE_FOR_DEFAULT.test(name) || (ofEsbuild !== name && machinery.has(ofEsbuild));
}

/** Importers follow `local` under this name. */
function link(name: string, local: Declaration, recovery: Recovery): void {
  local.exported = true;
  (local.exportedAs ??= []).push(name);
  if (name !== local.name) recovery.exports.push(exportBinding(name, { imported: local.name }));
}

function recoverGetter(name: string, value: Node, recovery: Recovery): void {
  const { declared, names, exports } = recovery;
  if (value.type === 'MemberExpression') {
    const { from } = declared.get(nameOf(value.object)) ?? {};
    if (from !== undefined) {
      exports.push(exportBinding(name, { from, imported: memberName(value) }));
    }
    return;
  }

  const local = names.get(nameOf(value));
  if (!local) return;
  if (name !== 'default' || !isMadeForDefault(local, recovery.getters)) {
    return link(name, local, recovery);
  }
  names.delete(local.name);
  exports.push(slotOfDefault([local.name], local.constAt));
}

/** What the assignments to one export show of the variable behind it. */
interface Evidence {
  position: number;
  /** The variable that is declared together with the export. */
  declaredWith?: Declaration;
  /** The variable whose value a statement at the top level gives it. */
  source?: Declaration;
  /** That statement comes before the variable's declaration, as only a hoisted export can. */
  isHoisted?: boolean;
}

function evidenceByName({ parsed, names }: Recovery): Map<string, Evidence> {
  const variables = variablesOfChains(parsed);
  const statements = new Set(topLevelExpressions(parsed).flatMap(chainOf));
  const found = new Map<string, Evidence>();

  for (const assignment of parsed.exportAssignments) {
    const name = assignedExport(assignment);
    if (name === undefined || name === '__esModule') continue;
    const evidence = found.get(name) ?? { position: assignment.start };
    found.set(name, evidence);

    const declaredWith = variables.get(assignment);
    const value = chainOf(assignment).at(-1) as Node;
    if (declaredWith !== undefined) evidence.declaredWith = names.get(declaredWith);
    else if (statements.has(assignment) && value.type === 'Identifier') {
      evidence.source = names.get(value.name);
      evidence.isHoisted = assignment.start < (evidence.source?.position ?? 0);
    }
  }
  return found;
}

function recoverDefault({ declaredWith, source, isHoisted }: Evidence, recovery: Recovery): void {
  const { parsed, getters, names, exports, inDoubt } = recovery;
  const local = declaredWith ?? source;
  // A function can name only a variable that the user declared, whatever that is called.
  const isMadeByCompiler =
    local && isMadeForDefault(local, getters) && !parsed.usedInFunctions.has(local.name);

  if (isMadeByCompiler) names.delete(local.name);
  else if (local && (declaredWith || isHoisted)) return link('default', local, recovery);
  else if (local) {
    // tsc writes the same for `export default name`, which copies, and `export { name as default }`.
    inDoubt.add(local.name).add('default');
    if (local.kind === 'function' || local.kind === 'class') {
      return link('default', local, recovery);
    }
  }
  exports.push(slotOfDefault(['exports.default']));
}

function recoverNamed(name: string, evidence: Evidence, recovery: Recovery): void {
  const { names, inDoubt } = recovery;
  const { declaredWith, source, isHoisted, position } = evidence;
  const namesake = names.get(name);
  const local = declaredWith ?? source ?? namesake;
  const isLive = local === namesake || declaredWith || isHoisted;
  if (local && isLive) return link(name, local, recovery);

  if (local) inDoubt.add(local.name).add(name);
  if (namesake) return;

  // It lives on `exports` alone.
  const exported = { exported: true as const, exportedAs: [name] };
  names.set(name, { name, kind: 'var', position, tagSites: [position], ...exported });
}

/** Joins each export of compiled CommonJS to the variable behind it. */
function recoverExports(recovery: Recovery): void {
  const { getters } = recovery;
  for (const [name, value] of getters.values) recoverGetter(name, value, recovery);

  for (const [name, evidence] of evidenceByName(recovery)) {
    if (getters.values.has(name)) continue;
    if (name === 'default') recoverDefault(evidence, recovery);
    else recoverNamed(name, evidence, recovery);
  }
}

/** Code that no compiler made keeps its declarations as they are. */
export function recoverSource(
  parsed: Parsed,
  declared: Declarations,
  { isKnownCompiled }: { isKnownCompiled: boolean },
): Recovered {
  const asItIs: Recovered = { names: declared, exports: [], inDoubt: new Set() };
  if (parsed.extended && !isKnownCompiled) return asItIs;

  const getters = parsed.format === 'commonjs' ? exportGettersOf(parsed) : undefined;
  const telltales = telltaleHelpers(declared);
  if (!isKnownCompiled && !getters?.hasFlag && telltales.length === 0) return asItIs;

  const helpers = new Set([...telltales.map(({ name }) => name), ...(getters?.machinery ?? [])]);
  const written = [...declared].filter(
    ([name, each]) => !helpers.has(name) && (each.exported || !isLikelyHelper(each)),
  );
  const recovered = { ...asItIs, names: new Map(written) };
  if (getters) {
    recoverExports({ ...recovered, parsed, declared, getters });
    recoverImports(parsed, declared, recovered.names);
  }
  return recovered;
}
