import { isNamed, memberName, stringValue, withoutTypeWrappers, type Node } from '../parse/ast';

export interface RequireResult {
  from: string;
  imported?: string;
}

/** swc's `_export_star` gives back the module that it is handed, so it counts too. */
const INTEROP_HELPER = /^_+(?:importStar|importDefault|toESM|interop_?require\w*|export_star)$/i;

function isInteropHelper(callee: Node): boolean {
  const node = lastInSequence(callee);
  if (node.type === 'Identifier') return INTEROP_HELPER.test(node.name);
  return node.type === 'MemberExpression' && INTEROP_HELPER.test(memberName(node) ?? '');
}

/** nyc turns an initialiser into `(counter++, initialiser)`. */
export function lastInSequence(node: Node): Node {
  return node.type === 'SequenceExpression' ? node.expressions.at(-1)! : withoutTypeWrappers(node);
}

/** Reads `require('x')` and `require('x').y`, also inside a compiler's interop helper. */
export function requireResultOf(expression: Node): RequireResult | undefined {
  const node = lastInSequence(expression);
  if (node.type === 'MemberExpression') {
    const whole = requireResultOf(node.object);
    const imported = memberName(node);
    return whole && whole.imported === undefined && imported !== undefined
      ? { from: whole.from, imported }
      : undefined;
  }
  if (node.type !== 'CallExpression' || node.arguments.length === 0) return undefined;
  if (isInteropHelper(node.callee)) return requireResultOf(node.arguments[0]);
  const from = isNamed(node.callee, 'require') ? stringValue(node.arguments[0]) : undefined;
  return from === undefined ? undefined : { from };
}

/** Also true of `require(name)` and `require('x').y.z`, which no specifier can replace. */
export function comesFromRequire(expression: Node): boolean {
  const node = lastInSequence(expression);
  if (node.type === 'MemberExpression') return comesFromRequire(node.object);
  return node.type === 'CallExpression' && isNamed(node.callee, 'require');
}
