import { isNamed, memberName, type Node } from './ast';

const isOwnPath = (node: Node | undefined): boolean =>
  isNamed(node, '__filename') ||
  (node?.type === 'MemberExpression' &&
    node.object.type === 'MetaProperty' &&
    memberName(node) !== 'dirname');

/** The name of the function in `createRequire(import.meta.url)`. */
function makerOfOwnRequire(node: Node | null | undefined): Node[] {
  if (node?.type !== 'CallExpression' || !isOwnPath(node.arguments[0])) return [];
  return [node.callee.type === 'MemberExpression' ? node.callee.property : node.callee];
}

const ifRequire = (node: Node): Node[] => (isNamed(node, 'require') ? [node] : []);

/**
 * The children of a node at which `require` or `createRequire` is used in a way that an outline
 * follows, or that loads nothing.
 */
export function plainUsesIn(node: Node): Node[] {
  switch (node.type) {
    case 'CallExpression':
      return ifRequire(node.callee);
    case 'UnaryExpression':
      return ifRequire(node.argument);
    case 'MemberExpression':
      if (isNamed(node.object, 'module')) return [];
      return /^(?:call|apply|bind)$/.test(memberName(node) ?? '')
        ? []
        : [node.object, node.property].flatMap(ifRequire);
    case 'VariableDeclarator':
      return isNamed(node.id, 'require') ? [node.id, ...makerOfOwnRequire(node.init)] : [];
    case 'ImportSpecifier':
      return isNamed(node.local, 'createRequire') ? [node.local] : [];
    case 'Property':
    case 'MethodDefinition':
      return node.type === 'Property' && node.shorthand ? [] : ifRequire(node.key);
    default:
      return [];
  }
}
