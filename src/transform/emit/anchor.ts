// V8's coverage of two instances of a file merges truly only if their texts are equally long.
// Where no hook has padded the shared instance, a copy therefore gets no tail: a `require`,
// `exports` or `module.exports` that is sure to run becomes an `eval` of the same length.
import { AFTER_BODY } from '../../protocol';
import { isModuleExports, isNamed, type Node } from '../parse/ast';
import type { Declarations } from '../analyse/declarations';
import type { Parsed } from '../parse/parser';
import { unescaped } from './emitter';
import { hasLineBreak } from '../lines';
import type { Edit } from '../types';

export interface Anchor {
  edit: Edit;
  /** The one-letter variable that must hold `text`. */
  name: string;
  /** Hands the tail to the host, and yields what the anchor replaced. */
  text: string;
}

/** The parts of a node that are evaluated whenever the node is. */
function alwaysEvaluated(node: Node): Node[] {
  switch (node.type) {
    case 'ExpressionStatement':
      return [node.expression];
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ init }) => init ?? []);
    case 'AssignmentExpression':
      if (node.operator !== '=') return [];
      return node.left.type === 'MemberExpression' ? [node.left, node.right] : [node.right];
    case 'MemberExpression':
      return [node.object];
    case 'CallExpression':
      return [node.callee, ...node.arguments];
    default:
      return [];
  }
}

function firstAnchor(nodes: Node[]): Node | undefined {
  for (const node of nodes) {
    if (isNamed(node, 'require') || isNamed(node, 'exports') || isModuleExports(node)) return node;
    const inner = firstAnchor(alwaysEvaluated(node));
    if (inner) return inner;
  }
  return undefined;
}

export function findAnchor(
  output: Parsed,
  declared: Declarations,
  tail: string,
): Anchor | undefined {
  const node = firstAnchor(output.program.body);
  if (!node || declared.has('eval')) return undefined;
  const original = output.text.slice(node.start, node.end);
  if (hasLineBreak(original)) return undefined;

  const text = unescaped(output.text);
  let letter = 0x4e00;
  while (text.includes(String.fromCharCode(letter))) letter++;
  const name = String.fromCharCode(letter);
  const [call, value] =
    node.type === 'Identifier'
      ? [`eval(${name})`, node.name]
      : [`eval(${name}).e`, '{get e(){return module.exports},set e(v){module.exports=v}}'];
  return {
    edit: { start: node.start, end: node.end, text: call.padEnd(original.length) },
    name,
    text: `${AFTER_BODY}(()=>{${tail}});(${value})`,
  };
}
