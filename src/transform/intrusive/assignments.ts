import { isFunction, patternNames, walk, type Node } from '../parse/ast';
import { declaredBy, findDeclarations } from '../analyse/declarations';

function targetOf(node: Node): Node | undefined {
  if (node.type === 'UpdateExpression') return node.argument;
  const hasLeft =
    node.type === 'AssignmentExpression' ||
    node.type === 'ForInStatement' ||
    node.type === 'ForOfStatement';
  return hasLeft ? node.left : undefined;
}

/** The names that a node declares for what is inside it. */
function namesOf(node: Node): string[] {
  const declarations = (statements: (Node | null | undefined)[]): { name: string }[] =>
    statements.flatMap((statement) => (statement ? declaredBy(statement) : []));
  const found = (): { name: string }[] => {
    if (isFunction(node)) {
      const body =
        node.body.type === 'BlockStatement' ? findDeclarations(node.body.body, false).values() : [];
      return [...node.params.flatMap((parameter) => patternNames(parameter)), ...body];
    }
    if (node.type === 'BlockStatement' || node.type === 'StaticBlock') {
      return declarations(node.body);
    }
    if (node.type === 'SwitchStatement') {
      return declarations(node.cases.flatMap(({ consequent }) => consequent));
    }
    if (node.type === 'ForStatement') return declarations([node.init]);
    if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') {
      return declarations([node.left]);
    }
    return node.type === 'CatchClause' && node.param ? patternNames(node.param) : [];
  };
  return found().map(({ name }) => name);
}

/**
 * The `const` keywords of a block whose names it assigns. A tag inside a function must not load the
 * scope analyser, and a scope that this misses only keeps a constant read-only.
 */
export function assignedConstantsIn(block: Node): (number | undefined)[] {
  const own = findDeclarations((block as { body: Node[] }).body, false);
  const parents = new Map<Node, Node | undefined>();
  const keywords: (number | undefined)[] = [];
  walk(block, (node, parent) => {
    parents.set(node, parent);
    const target = targetOf(node);
    for (const { name } of target ? patternNames(target) : []) {
      const keyword = own.get(name)?.constAt;
      let scope = keyword === undefined ? undefined : node;
      while (scope && scope !== block && !namesOf(scope).includes(name)) scope = parents.get(scope);
      if (scope === block) keywords.push(keyword);
    }
  });
  return keywords;
}
