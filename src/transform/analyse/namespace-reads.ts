import { memberName, nameOf, walk, type Node } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Declarations } from './declarations';

/** The names that a module reads from each `import * as`, with the specifier of that import. */
export function namespaceReads(
  { program }: Parsed,
  declared: Declarations,
): [from: string, name: string][] {
  const reads: [string, string][] = [];
  const note = (holder: Node | null | undefined, name: string | undefined): void => {
    const { kind, from, imported } =
      (holder?.type === 'Identifier' && declared.get(holder.name)) || {};
    if (kind === 'import' && imported === undefined && name !== undefined) {
      reads.push([from!, name]);
    }
  };
  walk(program, (node) => {
    if (node.type === 'MemberExpression') note(node.object, memberName(node));
    if (node.type !== 'VariableDeclarator' || node.id.type !== 'ObjectPattern') return;
    for (const each of node.id.properties) {
      if (each.type === 'Property' && !each.computed) note(node.init, nameOf(each.key));
    }
  });
  return reads;
}
