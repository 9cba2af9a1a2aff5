// Makes a plain JavaScript tree of one with types, for the scope analyser, which knows no other. Nodes
// keep their offsets. What has no JavaScript form becomes something that scopes the same way.
import {
  decoratorsIn,
  firstNameOf,
  isNode,
  isOnlyAType,
  nameOf,
  TYPE_KEYS,
  withoutTypeWrappers,
  type Node,
  type NodeOf,
} from './ast';

const made = (like: Node, type: string, fields: object): Node =>
  ({ type, start: like.start, end: like.end, ...fields }) as Node;

function scopeNamed(like: Node, id: Node, names: string[], body: Node[]): Node {
  const params = names.map((name) => made(like, 'Identifier', { name }));
  const type = id.type === 'Identifier' ? 'FunctionDeclaration' : 'FunctionExpression';
  const block = made(like, 'BlockStatement', { body });
  return made(like, type, { id: id.type === 'Identifier' ? id : null, params, body: block });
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
  if (isOnlyAType(node)) return undefined;
  switch (node.type) {
    case 'TSParameterProperty':
      return erase(node.parameter);
    case 'TSExportAssignment':
      return made(node, 'ExpressionStatement', { expression: erase(node.expression) });
    case 'TSImportEqualsDeclaration':
      return scopeNamed(node, node.id, [], []);
    case 'TSEnumDeclaration': {
      const { members } = node.body;
      const names = members.map(({ id }) => nameOf(id));
      const values = members.flatMap(
        ({ initializer }) => (initializer && erase(initializer)) ?? [],
      );
      return scopeNamed(node, node.id, names, values);
    }
    case 'TSModuleDeclaration': {
      const statements = (node.body?.body ?? [])
        .map((each) => (each.type === 'ExportNamedDeclaration' && each.declaration) || each)
        .flatMap((each) => erase(each) ?? []);
      return scopeNamed(node, firstNameOf(node.id), [], statements);
    }
    case 'ClassDeclaration':
    case 'ClassExpression': {
      const copy = eraseChildren(node) as typeof node;
      const expressions = [...decoratorsIn(node).map(eraseChildren), copy.superClass ?? []].flat();
      return { ...copy, superClass: made(node, 'SequenceExpression', { expressions }) } as Node;
    }
    case 'AccessorProperty':
      return { ...eraseChildren(node), type: 'PropertyDefinition' } as Node;
    case 'ExportDefaultDeclaration':
      return isOnlyAType(node.declaration) ? undefined : eraseChildren(node);
    default:
      return node.type.startsWith('TS') ? undefined : eraseChildren(node);
  }
}

export const eraseTypes = (program: Node): NodeOf<'Program'> => erase(program) as NodeOf<'Program'>;
