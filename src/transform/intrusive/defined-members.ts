// A bundler puts a value in the place of `process.env.NODE_ENV`, which it knows by that very text.
import { withoutTypeWrappers, type Node } from '../parse/ast';
import type { OuterUses } from './scopes';

type Parents = OuterUses['parents'];

/** Whether only its value is taken: it is not written, deleted or called as a method. */
function isOnlyRead(node: Node, parents: Parents): boolean {
  const parent = parents.get(node);
  if (!parent) return true;
  if (withoutTypeWrappers(parent) !== parent) return isOnlyRead(parent, parents);

  const { left, callee, tag, operator } = parent as Partial<Record<string, unknown>>;
  const isOperand = parent.type === 'BinaryExpression' || parent.type === 'LogicalExpression';
  const holder = parent.type === 'Property' ? parents.get(parent) : parent;
  const isInPattern = /^(?:ObjectPattern|ArrayPattern|RestElement)$/.test(holder?.type ?? '');
  const isWritten = (left === node && !isOperand) || parent.type === 'UpdateExpression';
  return !isWritten && !isInPattern && operator !== 'delete' && callee !== node && tag !== node;
}

/** From `process`, the longest read that has only plain names, and those names: `.env.NODE_ENV`. */
export function definableRead(start: Node, parents: Parents): { end: number; path: string } {
  let [node, path] = [start, ''];
  for (let up = parents.get(node); up?.type === 'MemberExpression'; up = parents.get(node)) {
    const { object, property, computed, optional } = up;
    const isPlain = object === node && !computed && !optional && property.type === 'Identifier';
    // In `(process).env`, a bracket lies between.
    if (!isPlain || up.start !== start.start || !isOnlyRead(up, parents)) break;
    [node, path] = [up, `${path}.${property.name}`];
  }
  return { end: node.end, path };
}
