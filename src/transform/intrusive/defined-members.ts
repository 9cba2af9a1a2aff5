// A bundler puts a value in the place of `process.env.NODE_ENV`, which it knows by that very text.
import type { Node } from '../parse/ast';
import type { Parents } from './outer-uses';

/** Whether only its value is taken: it is not written, deleted or called as a method. */
function isOnlyRead(node: Node, parents: Parents): boolean {
  const parent = parents.get(node);
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left !== node;
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return false;
    case 'Property':
      return parents.get(parent)?.type !== 'ObjectPattern';
    case 'UnaryExpression':
      return parent.operator !== 'delete';
    case 'CallExpression':
    case 'NewExpression':
      return parent.callee !== node;
    case 'TaggedTemplateExpression':
      return parent.tag !== node;
    default:
      return true;
  }
}

/** From `process`, the longest read that has only plain names, and those names: `.env.NODE_ENV`. */
export function definableRead(start: Node, parents: Parents): { end: number; path: string } {
  let node = start;
  let path = '';
  for (let up = parents.get(node); up?.type === 'MemberExpression'; up = parents.get(node)) {
    const { object, property, computed, optional } = up;
    const isPlain = object === node && !computed && !optional && property.type === 'Identifier';
    // In `(process).env`, a bracket lies between.
    if (!isPlain || up.start !== start.start || !isOnlyRead(up, parents)) break;
    node = up;
    path += `.${property.name}`;
  }
  return { end: node.end, path };
}
