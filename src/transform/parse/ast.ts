import type * as acorn from 'acorn';

type Ts<Type extends string, Fields = object> = acorn.Node & { type: Type } & Fields;

/** The TypeScript, Flow and JSX nodes that the transform looks into. */
type ExtraNode =
  | Ts<'TSEnumDeclaration', { id: acorn.Identifier; const?: boolean; body: EnumBody }>
  | EnumBody
  | EnumMember
  | Ts<'TSModuleDeclaration', { id: Node; body?: Ts<'TSModuleBlock', { body: Node[] }> }>
  | Ts<'TSQualifiedName', { left: Node }>
  | Ts<'TSModuleBlock', { body: Node[] }>
  | Ts<'TSDeclareFunction', { id: acorn.Identifier | null }>
  | Ts<'TSImportEqualsDeclaration', ImportEquals>
  | Ts<'TSExternalModuleReference', { expression: Node }>
  | Ts<'TSExportAssignment', { expression: Node }>
  | Ts<'TSParameterProperty', { parameter: Node }>
  | Ts<TypeWrapper, { expression: Node }>
  | Ts<'AccessorProperty', Omit<acorn.PropertyDefinition, 'type'>>
  | Ts<'Decorator', { expression: Node }>
  | Ts<'JSXIdentifier', { name: string }>
  | Ts<'JSXFragment'>
  | Ts<'JSXMemberExpression', { object: Node }>
  | Ts<'JSXOpeningElement', { name: Node }>
  | Ts<'JSXClosingElement', { name: Node }>
  | Ts<'JSXElement', { closingElement: { name: Node } | null }>;

type EnumBody = acorn.Node & { type: 'TSEnumBody'; members: EnumMember[] };
type EnumMember = acorn.Node & { type: 'TSEnumMember'; id: Node; initializer?: Node };
type ImportEquals = { id: acorn.Identifier; moduleReference: Node };
type TypeWrapper = (typeof TYPE_WRAPPERS)[number];

export type Node = (acorn.AnyNode | ExtraNode) & {
  declare?: boolean;
  importKind?: string;
  exportKind?: string;
  decorators?: Node[];
};

export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;

const TYPE_WRAPPERS = [
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TSInstantiationExpression',
  // These are Flow's.
  'AsExpression',
  'AsConstExpression',
  'NonNullExpression',
  'TypeCastExpression',
] as const;

/** The fields of a node that hold types. Decorators are among them, since `decoratorsIn` finds those. */
export const TYPE_KEYS = new Set([
  'typeAnnotation',
  'returnType',
  'rendersType',
  'predicate',
  'typeParameters',
  'typeArguments',
  'superTypeParameters',
  'superTypeArguments',
  'implements',
  'decorators',
]);

/** TypeScript's statements and class members that leave no code. */
const LEAVES_NO_CODE = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TSDeclareFunction',
  'TSNamespaceExportDeclaration',
  'TSIndexSignature',
  'TSAbstractMethodDefinition',
  'TSAbstractPropertyDefinition',
  'TSAbstractAccessorProperty',
]);

export function isOnlyAType(node: Node): boolean {
  if (node.declare || node.importKind === 'type' || node.exportKind === 'type') return true;
  const isOverload = node.type === 'MethodDefinition' && !node.value.body;
  return isOverload || LEAVES_NO_CODE.has(node.type);
}

/** `a` of TypeScript's `a.b.c`, in the name of a namespace or an alias. */
export const firstNameOf = (node: Node): Node =>
  node.type === 'TSQualifiedName' ? firstNameOf(node.left) : node;

/** Those of a class, its members and their parameters. */
export function decoratorsIn(node: NodeOf<'ClassDeclaration' | 'ClassExpression'>): Node[] {
  const members: Node[] = node.body.body;
  const parameters = members.flatMap((m) => (m.type === 'MethodDefinition' ? m.value.params : []));
  return [node, ...members, ...parameters].flatMap((each: Node) => [
    ...(each.decorators ?? []),
    ...((each.type === 'TSParameterProperty' && each.parameter.decorators) || []),
    ...((each.type === 'AssignmentPattern' && (each.left as Node).decorators) || []),
  ]);
}

/** `x as T`, `x!` and the like, down to `x`. */
export function withoutTypeWrappers(node: Node): Node {
  while ((TYPE_WRAPPERS as readonly string[]).includes(node.type)) {
    node = (node as NodeOf<TypeWrapper>).expression;
  }
  return node;
}

export const isNode = (value: unknown): value is Node =>
  typeof (value as Node | null | undefined)?.type === 'string';

/** Visits every node, parents first and in the order of the source. Depth costs it no stack. */
export function walk(root: Node, visit: (node: Node, parent: Node | undefined) => void): void {
  const pending: [Node, Node | undefined][] = [[root, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    visit(node, parent);
    const children = Object.values(node).flat().filter(isNode);
    for (const child of children.reverse()) pending.push([child, node]);
  }
}

/** The identifiers that a pattern binds or assigns. */
export function patternNames(pattern: Node, found: acorn.Identifier[] = []): acorn.Identifier[] {
  const node = withoutTypeWrappers(pattern);
  if (node.type === 'Identifier') found.push(node);
  else if (node.type === 'AssignmentPattern') patternNames(node.left, found);
  else if (node.type === 'TSParameterProperty') patternNames(node.parameter, found);
  else if (node.type === 'RestElement') patternNames(node.argument, found);
  else if (node.type === 'Property') patternNames(node.value, found);
  else if (node.type === 'ObjectPattern') node.properties.forEach((p) => patternNames(p, found));
  else if (node.type === 'ArrayPattern') node.elements.forEach((e) => e && patternNames(e, found));
  return found;
}

export function stringValue(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0].value.cooked as string;
}

/** The name in an import or export specifier, or of a plain key. */
export const nameOf = (node: Node): string =>
  node.type === 'Identifier' ? node.name : String((node as acorn.Literal).value);

/** `b` of `a.b` or `a['b']`. */
export function memberName(node: acorn.MemberExpression): string | undefined {
  if (node.computed) return stringValue(node.property);
  return node.property.type === 'Identifier' ? node.property.name : undefined;
}

export const isNamed = (node: Node | null | undefined, name: string): boolean =>
  node?.type === 'Identifier' && node.name === name;

export const isImportMeta = (node: Node): boolean =>
  node.type === 'MetaProperty' && node.meta.name === 'import';

export const isModuleExports = (node: Node): boolean =>
  node.type === 'MemberExpression' &&
  isNamed(node.object, 'module') &&
  memberName(node) === 'exports';

export const isFunction = (
  node: Node,
): node is NodeOf<'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'> =>
  node.type === 'FunctionDeclaration' ||
  node.type === 'FunctionExpression' ||
  node.type === 'ArrowFunctionExpression';

/** The `'use strict'` and other directives that open a body. */
export function directivesOf(statements: readonly Node[]): acorn.ExpressionStatement[] {
  const end = statements.findIndex((s) => s.type !== 'ExpressionStatement' || !s.directive);
  return statements.slice(0, end < 0 ? undefined : end) as acorn.ExpressionStatement[];
}

export const hasUseStrict = (statements: readonly Node[]): boolean =>
  directivesOf(statements).some(({ directive }) => directive === 'use strict');

/** The texts that are passed first to any call. The API may go by other names than its own. */
export function firstArguments(root: Node): string[] {
  const texts = new Set<string>();
  walk(root, (node) => {
    // A specifier may be given as `new URL('./cart.js', import.meta.url)`.
    const isCall = node.type === 'CallExpression' || node.type === 'NewExpression';
    const text = isCall ? stringValue(node.arguments[0]) : undefined;
    if (text) texts.add(text);
  });
  return [...texts];
}
