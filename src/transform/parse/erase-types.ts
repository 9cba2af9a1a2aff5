// Makes a plain JavaScript tree of a TypeScript one, for code that looks at values alone. Nodes
// keep their offsets. What has no JavaScript form becomes something that scopes the same way.
import type { Identifier } from 'acorn';
import { isNode, nameOf, walk, withoutTypeWrappers, type Node, type NodeOf } from './ast';

const TYPE_KEYS = new Set([
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeParameters',
  'superTypeArguments',
  'implements',
  'decorators',
  'loc',
]);

const made = (like: Node, type: string, fields: object): Node =>
  ({ type, start: like.start, end: like.end, ...fields }) as Node;

function scopeNamed(like: Node, id: Node, names: string[], body: Node[]): Node {
  const params = names.map((name) => made(like, 'Identifier', { name }));
  const type = id.type === 'Identifier' ? 'FunctionDeclaration' : 'FunctionExpression';
  const block = made(like, 'BlockStatement', { body });
  return made(like, type, { id: id.type === 'Identifier' ? id : null, params, body: block });
}

function decoratorsIn(node: NodeOf<'ClassDeclaration' | 'ClassExpression'>): Node[] {
  const members: Node[] = node.body.body;
  const parameters = members.flatMap((m) => (m.type === 'MethodDefinition' ? m.value.params : []));
  return [node, ...members, ...parameters].flatMap((each: Node) => [
    ...(each.decorators ?? []),
    ...((each.type === 'TSParameterProperty' && each.parameter.decorators) || []),
    ...((each.type === 'AssignmentPattern' && (each.left as Node).decorators) || []),
  ]);
}

function eraseChildren(node: Node): Node {
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(node)) {
    if (TYPE_KEYS.has(key)) continue;
    if (!Array.isArray(value)) copy[key] = isNode(value) ? erase(value) : value;
    else copy[key] = value.map((each) => each && erase(each)).filter((each) => each !== undefined);
  }
  return copy as unknown as Node;
}

function erase(wrapped: Node): Node | undefined {
  const node = withoutTypeWrappers(wrapped);
  if (node.declare || node.importKind === 'type' || node.exportKind === 'type') return undefined;
  switch (node.type) {
    case 'TSParameterProperty':
      return erase(node.parameter);
    case 'TSExportAssignment':
      return made(node, 'ExpressionStatement', { expression: erase(node.expression) });
    case 'TSImportEqualsDeclaration':
      return scopeNamed(node, node.id, [], []);
    case 'TSEnumDeclaration': {
      const values = node.members.flatMap(
        ({ initializer }) => (initializer && erase(initializer)) ?? [],
      );
      return scopeNamed(
        node,
        node.id,
        node.members.map(({ id }) => nameOf(id)),
        values,
      );
    }
    case 'TSModuleDeclaration': {
      const statements = node.body?.type === 'TSModuleBlock' ? node.body.body : [node.body!];
      const inner = statements.map(
        (s) => (s.type === 'ExportNamedDeclaration' && s.declaration) || s,
      );
      return scopeNamed(
        node,
        node.id,
        [],
        inner.flatMap((each) => erase(each) ?? []),
      );
    }
    case 'ClassDeclaration':
    case 'ClassExpression': {
      const copy = eraseChildren(node) as typeof node;
      const expressions = [...decoratorsIn(node).map(eraseChildren), copy.superClass ?? []].flat();
      return { ...copy, superClass: made(node, 'SequenceExpression', { expressions }) } as Node;
    }
    case 'MethodDefinition':
      return node.value.body ? eraseChildren(node) : undefined;
    case 'ExportDefaultDeclaration':
      return /^TS(?:Interface|Declare)/.test(node.declaration.type)
        ? undefined
        : eraseChildren(node);
    default:
      return node.type.startsWith('TS') ? undefined : eraseChildren(node);
  }
}

export const eraseTypes = (program: Node): NodeOf<'Program'> => erase(program) as NodeOf<'Program'>;

function isUse(node: Identifier, parent: Node): boolean {
  if (parent.type.startsWith('Import') && parent.type.endsWith('Specifier')) return false;
  const { key, property, value, computed } = parent as unknown as Record<string, unknown>;
  return Boolean(computed) || value === node || (key !== node && property !== node);
}

/** The names that the program uses as values. A compiler drops an import that is not among them. */
export function valueNames(program: Node): Set<string> {
  const names = new Set<string>();
  walk(eraseTypes(program), (node, parent) => {
    if (node.type === 'JSXIdentifier' || (node.type === 'Identifier' && isUse(node, parent!))) {
      names.add(node.name);
    }
  });
  return names;
}
