// Who can see a write to each binding, and which names the code takes from what it imports.
import type { Trees } from '../parse';
import { memberName, nameOf, walk, type Node } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding, Declaration } from '../types';
import type { Declarations } from './declarations';

type Imported = Pick<Declaration, 'name' | 'from' | 'imported'>;

const holdsModuleOrDefault = ({ from, imported = 'default' }: Imported): boolean =>
  from !== undefined && imported === 'default';

/** For each variable that holds a module or its default: `x` of each `variable.x` in the text. */
export function namesReadFrom(
  variables: Iterable<Imported>,
  { memberReads }: Parsed,
): Map<string, Set<string>> {
  const holders = [...variables].filter(holdsModuleOrDefault);
  const reads = new Map(holders.map(({ name }) => [name, new Set<string>()]));
  if (reads.size === 0) return reads;

  for (const node of memberReads) {
    const name = memberName(node);
    if (name !== undefined) reads.get(nameOf(node.object))?.add(name);
  }
  return reads;
}

/** In doubt it says yes, since a no makes each write to the binding warn that nothing sees it. */
function mayBeUsedInFunction(binding: Binding, { origin, output }: Trees): boolean {
  if (binding.block || binding.isRune || origin.evalCalls.length > 0) return true;
  // What was recovered from compiled code is used there through its carrier.
  if (origin.usedInFunctions.has(binding.declaration?.carrier ?? binding.name)) return true;

  // A compiler makes more uses of a component's markup, and of JSX, which calls an import.
  const isComponent = origin.component !== undefined;
  const mayBeCalledByJsx = origin.hasJsx && binding.from !== undefined;
  if (!isComponent && !mayBeCalledByJsx) return false;
  return origin === output || output.usedInFunctions.has(binding.read);
}

/** Importers follow an export and a published name. What they get of an import is the real one. */
function isLiveExport({ kind, declaration, publishAs }: Binding): boolean {
  return kind !== 'import' && (declaration?.exportedAs !== undefined || publishAs !== undefined);
}

export function noteUses(bindings: Binding[], trees: Trees): void {
  const reads = namesReadFrom(bindings, trees.origin);
  for (const binding of bindings) {
    if (binding.closedBy) continue;
    const taken = reads.get(binding.name);
    if (taken?.size) binding.takes = [...taken];
    if (!mayBeUsedInFunction(binding, trees)) {
      binding.seenBy = isLiveExport(binding) ? 'importers' : 'nobody';
    }
  }
}

/** `a` of `ns.a` and of `const { a } = ns`, where `ns` is an `import * as` of this specifier. */
export function namespaceReads(
  { program }: Parsed,
  declared: Declarations,
  specifier: string,
): string[] {
  const reads: string[] = [];
  function note(holder: Node | null | undefined, name: string | undefined): void {
    const held = holder?.type === 'Identifier' ? declared.get(holder.name) : undefined;
    const isNamespace = held?.kind === 'import' && held.imported === undefined;
    if (isNamespace && held.from === specifier && name !== undefined) reads.push(name);
  }
  walk(program, (node) => {
    if (node.type === 'MemberExpression') note(node.object, memberName(node));
    if (node.type !== 'VariableDeclarator' || node.id.type !== 'ObjectPattern') return;
    for (const each of node.id.properties) {
      if (each.type === 'Property' && !each.computed) note(node.init, nameOf(each.key));
    }
  });
  return reads;
}
