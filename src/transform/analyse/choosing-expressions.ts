// The expressions by which a bundler decides which modules a file brings into the build.
import { isImportMeta, isNamed, walk, type Node } from '../parse/ast';

/** `require`, or a relative such as `require.context` or `import.meta.glob`. */
const loadsModules = (callee: Node): boolean =>
  callee.type === 'MemberExpression'
    ? isNamed(callee.object, 'require') || isImportMeta(callee.object)
    : isNamed(callee, 'require');

/** The specifier of `import(x)`, `require(x)` or `new URL(x, import.meta.url)`. */
function specifierOf(node: Node): Node | undefined {
  if (node.type === 'ImportExpression') return node.source;
  if (node.type === 'CallExpression' && loadsModules(node.callee)) return node.arguments[0];
  if (node.type !== 'NewExpression' || !isNamed(node.callee, 'URL')) return undefined;

  const [path, base] = node.arguments;
  return base?.type === 'MemberExpression' && isImportMeta(base.object) ? path : undefined;
}

const isJump = ({ type }: Node): boolean => /^(?:Return|Throw|Break|Continue)Statement$/.test(type);

function branchesOf(node: Node): Node[] {
  if (node.type === 'BlockStatement') return node.body;
  if (node.type !== 'IfStatement') return [];
  return node.alternate ? [node.consequent, node.alternate] : [node.consequent];
}

/** The conditions on the way to each jump out of a statement: `DEV` of `if (DEV) return`. Nothing if it has no jump. */
function conditionsOfJumps(node: Node): Node[] | undefined {
  if (isJump(node)) return [];

  const ofBranches = branchesOf(node).map(conditionsOfJumps);
  const jumping = ofBranches.filter((each) => each !== undefined);
  if (jumping.length === 0) return undefined;

  const own = node.type === 'IfStatement' ? [node.test] : [];
  return [...own, ...jumping.flat()];
}

/** What decides whether `child` runs. */
function conditionsOf(parent: Node, child: Node): Node[] {
  switch (parent.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
    case 'WhileStatement':
      return [parent.test];
    case 'LogicalExpression':
      return [parent.left];
    case 'SwitchStatement':
      return [parent.discriminant, ...parent.cases.flatMap(({ test }) => test ?? [])];
    case 'Program':
    case 'BlockStatement':
      return (parent.body as Node[])
        .filter(({ end }) => end <= child.start)
        .flatMap((earlier) => conditionsOfJumps(earlier) ?? []);
    default:
      return [];
  }
}

/** Each specifier, and each condition on the way to one. */
export function choosingExpressions(program: Node): Node[] {
  const parents = new Map<Node, Node | undefined>();
  const specifiers: Node[] = [];
  walk(program, (node, parent) => {
    parents.set(node, parent);
    const specifier = specifierOf(node);
    if (specifier) specifiers.push(specifier);
  });

  // From the last specifier to the first, so that each block is read once, up to its last one.
  const conditions: Node[][] = [];
  const seen = new Set<Node>();
  for (const specifier of specifiers.toReversed()) {
    let child = specifier;
    let parent = parents.get(child);
    while (parent && !seen.has(parent)) {
      seen.add(parent);
      conditions.push(conditionsOf(parent, child));
      child = parent;
      parent = parents.get(child);
    }
  }
  return [...specifiers, ...conditions.flat()];
}
