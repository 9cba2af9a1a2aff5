import { findDeclarations } from '../analyse/declarations';
import { patternNames, type Node } from '../parse/ast';
import { isDeclaredIn, walkScopes } from '../parse/scopes';

function targetOf(node: Node): Node | undefined {
  if (node.type === 'UpdateExpression') return node.argument;
  const hasLeft =
    node.type === 'AssignmentExpression' ||
    node.type === 'ForInStatement' ||
    node.type === 'ForOfStatement';
  return hasLeft ? node.left : undefined;
}

/** The `const` keywords of a block whose names it assigns. */
export function assignedConstantsIn(block: Node): (number | undefined)[] {
  const own = findDeclarations((block as { body: Node[] }).body, false);
  const keywords: (number | undefined)[] = [];
  walkScopes(block, {
    leave(node, scope) {
      const target = targetOf(node);
      for (const { name } of target ? patternNames(target) : []) {
        if (!isDeclaredIn(scope, name)) keywords.push(own.get(name)?.constAt);
      }
    },
  });
  return keywords.filter((keyword) => keyword !== undefined);
}
