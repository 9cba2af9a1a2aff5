// Walks the code of a tree that may hold types, and knows at each place which names are declared
// around it. A type is passed over, since it uses no value.
import { declaredBy, findDeclarations } from '../analyse/declarations';
import {
  decoratorsIn,
  isFunction,
  isNode,
  isOnlyAType,
  nameOf,
  patternNames,
  TYPE_KEYS,
  type Node,
  type NodeOf,
} from './ast';

export interface Scope {
  /** Absent at the root of the walk. */
  upper?: Scope;
  names: string[] | Map<string, unknown>;
  /** Its code runs later than that of the root: in a function, or as a class member. */
  isInFunction: boolean;
}

export interface Visitor {
  /** A name that stands for a variable, where it is used or declared. */
  variable?(node: NodeOf<'Identifier' | 'JSXIdentifier'>, scope: Scope): void;
  /** Every node, after its children. */
  leave?(node: Node, scope: Scope): void;
}

/** Whether a scope below the root of the walk declares the name. */
export function isDeclaredIn(scope: Scope, name: string): boolean {
  for (let each = scope; each.upper; each = each.upper) {
    const { names } = each;
    if (Array.isArray(names) ? names.includes(name) : names.has(name)) return true;
  }
  return false;
}

const inner = (upper: Scope, names: Scope['names']): Scope => ({
  upper,
  names,
  isInFunction: upper.isInFunction,
});

const runningLater = (upper: Scope, names: Scope['names']): Scope => ({
  upper,
  names,
  isInFunction: true,
});

const namesOfPatterns = (patterns: Node[]): string[] =>
  patterns.flatMap((pattern) => patternNames(pattern)).map(({ name }) => name);

/** A `var` belongs to the function around the block. */
function blockNames(statements: (Node | null | undefined)[]): Map<string, unknown> {
  const declarations = statements.flatMap((statement) => (statement ? declaredBy(statement) : []));
  const lexical = declarations.filter(({ kind }) => kind !== 'var');
  return new Map(lexical.map((each) => [each.name, each]));
}

/** The scope of a node's children, for any node but a function. */
function scopeInside(node: Node, scope: Scope): Scope {
  switch (node.type) {
    case 'BlockStatement':
      return inner(scope, blockNames(node.body));
    case 'ForStatement':
      return inner(scope, blockNames([node.init]));
    case 'ForInStatement':
    case 'ForOfStatement':
      return inner(scope, blockNames([node.left]));
    case 'CatchClause':
      return inner(scope, namesOfPatterns(node.param ? [node.param] : []));
    case 'ClassExpression':
      return inner(scope, node.id ? [node.id.name] : []);
    case 'StaticBlock':
      return runningLater(scope, findDeclarations(node.body, false));
    case 'TSModuleBlock':
      return inner(scope, findDeclarations(node.body, false));
    case 'TSEnumBody':
      return inner(
        scope,
        node.members.map(({ id }) => nameOf(id)),
      );
    default:
      return scope;
  }
}

/** Whether the name under this key is one of a property, a label or an export, and of no variable. */
function namesNoVariable(parent: Node, key: string): boolean {
  switch (key) {
    case 'key':
    case 'property':
      return !(parent as { computed?: boolean }).computed;
    case 'label':
    case 'meta':
    case 'imported':
    case 'local':
    case 'exported':
      return true;
    case 'id':
      return parent.type === 'TSEnumMember' || parent.type === 'TSModuleDeclaration';
    default:
      return false;
  }
}

/** `<div>` names an element, while `<Menu>` and `<menu.Item>` use a variable. */
function variableOfTag({ name }: NodeOf<'JSXOpeningElement'>): NodeOf<'JSXIdentifier'> | undefined {
  let root = name;
  while (root.type === 'JSXMemberExpression') root = root.object;
  if (root.type !== 'JSXIdentifier') return undefined;
  const isElement = root === name && /^[a-z]|-/.test(root.name);
  return isElement ? undefined : root;
}

export function walkScopes(root: Node, { variable, leave }: Visitor): void {
  function visitChildren(node: Node, scope: Scope): void {
    for (const key in node) {
      const child = node[key as keyof Node] as unknown;
      if (typeof child !== 'object' || child === null || TYPE_KEYS.has(key)) continue;
      if (Array.isArray(child)) visitAll(child, scope);
      else if (!isNode(child)) continue;
      else if (namesNoVariable(node, key)) leave?.(child, scope);
      else visit(child, scope);
    }
  }

  function visitAll(nodes: unknown[], scope: Scope): void {
    for (const node of nodes) if (isNode(node)) visit(node, scope);
  }

  /** A default value of a parameter does not see what the body declares. */
  function visitFunction(node: Extract<Node, { params: unknown }>, scope: Scope): void {
    const ownName = node.type === 'FunctionExpression' && node.id ? [node.id] : [];
    const ofParameters = runningLater(scope, namesOfPatterns([...ownName, ...node.params]));
    visitAll(node.params, ofParameters);

    const { body } = node;
    if (body.type !== 'BlockStatement') return visit(body, ofParameters);
    visitAll(body.body, inner(ofParameters, findDeclarations(body.body, false)));
  }

  function visitParts(node: Node, scope: Scope): void {
    if (isFunction(node)) return visitFunction(node, scope);
    switch (node.type) {
      case 'Identifier':
        return variable?.(node, scope);
      case 'JSXOpeningElement': {
        const used = variableOfTag(node);
        if (used) variable?.(used, scope);
        return visitChildren(node, scope);
      }
      case 'SwitchStatement': {
        const statements = node.cases.flatMap(({ consequent }) => consequent);
        visit(node.discriminant, scope);
        return visitAll(node.cases, inner(scope, blockNames(statements)));
      }
      case 'ClassDeclaration':
      case 'ClassExpression':
        // Even the decorator of a parameter runs as the class is defined.
        visitAll(decoratorsIn(node), scope);
        return visitChildren(node, scopeInside(node, scope));
      case 'PropertyDefinition':
      case 'AccessorProperty':
        if (node.computed) visit(node.key, scope);
        return visitAll([node.value], runningLater(scope, []));
      case 'TSImportEqualsDeclaration':
        // An alias uses what it names only if it is used itself, which `valueNames` works out.
        return undefined;
      default:
        return visitChildren(node, scopeInside(node, scope));
    }
  }

  function visit(node: Node, scope: Scope): void {
    if (isOnlyAType(node)) return;
    visitParts(node, scope);
    leave?.(node, scope);
  }

  visitChildren(root, { names: [], isInFunction: false });
}
