import type { Identifier } from 'acorn';
import type { BindingKind } from '../../protocol';
import {
  firstNameOf,
  nameOf,
  patternNames,
  stringValue,
  type Node,
  type NodeOf,
} from '../parse/ast';
import { comesFromRequire, lastInSequence, requireResultOf } from './requires';
import type { Declaration } from '../types';

export type Declarations = Map<string, Declaration>;

function declare(id: Identifier, kind: BindingKind, node: Node, ...sites: number[]): Declaration {
  return { name: id.name, kind, position: id.start, node, tagSites: [...sites, node.start] };
}

/** `value` of `const name = value`. */
export function initialValueOf(declaration: Declaration | undefined): Node | undefined {
  const node = declaration?.node;
  const isPlain = node?.type === 'VariableDeclarator' && node.id.type === 'Identifier';
  return isPlain && node.init ? lastInSequence(node.init) : undefined;
}

/** The names of `const { a, b: c } = …`, with the key that each takes. */
function destructuredKeys(pattern: Node): Map<Node, string> {
  const keys = new Map<Node, string>();
  if (pattern.type !== 'ObjectPattern') return keys;
  for (const property of pattern.properties) {
    if (property.type !== 'Property' || property.computed) continue;
    const { key, value } = property;
    keys.set(value.type === 'AssignmentPattern' ? value.left : value, nameOf(key));
  }
  return keys;
}

const isPrimitive = (node: Node): boolean =>
  node.type === 'Literal'
    ? typeof node.value !== 'object'
    : node.type === 'UnaryExpression' && node.operator !== 'void';

function variablesOf(node: NodeOf<'VariableDeclaration'>): Declaration[] {
  const kind = node.kind === 'await using' ? 'using' : node.kind;
  return node.declarations.flatMap((declarator) => {
    const { id: pattern, init } = declarator;
    const result = init && requireResultOf(init);
    const keys = result && result.imported === undefined ? destructuredKeys(pattern) : undefined;
    return patternNames(pattern).map((id) => {
      const declaration = declare(id, kind, declarator, node.start);
      if (kind === 'const') declaration.constAt = node.start;
      if (init && id === pattern && isPrimitive(init)) declaration.startsPrimitive = true;
      if (init && (result || comesFromRequire(init))) declaration.required = true;
      if (result && (id === pattern || keys?.has(id))) {
        declaration.from = result.from;
        declaration.imported = keys?.get(id) ?? result.imported;
      }
      return declaration;
    });
  });
}

function importsOf(node: NodeOf<'ImportDeclaration'>): Declaration[] {
  return node.specifiers
    .filter((specifier: Node) => specifier.importKind !== 'type')
    .map((specifier) => ({
      ...declare(specifier.local, 'import', specifier),
      tagSites: [node.start],
      from: String(node.source.value),
      imported: importedName(specifier),
    }));
}

export function importedName(specifier: Node): string | undefined {
  if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
}

/** A namespace that holds only types leaves nothing at run time. */
function holdsValues({ body }: NodeOf<'TSModuleDeclaration'>): boolean {
  const statements = (body?.body ?? []).filter(({ type }) => type !== 'TSImportEqualsDeclaration');
  return statements.some((node) => declaredBy(node).length > 0 || node.type.endsWith('Statement'));
}

function importAliasOf(node: NodeOf<'TSImportEqualsDeclaration'>): Declaration {
  const alias: Declaration = { ...declare(node.id, 'var', node), isImportAlias: true };
  const reference = node.moduleReference;
  if (reference.type !== 'TSExternalModuleReference') return alias;
  return { ...alias, from: stringValue(reference.expression), required: true };
}

/** The run-time names that one statement declares, leaving out any statements inside it. */
export function declaredBy(node: Node): Declaration[] {
  if (node.declare || node.importKind === 'type') return [];
  switch (node.type) {
    case 'VariableDeclaration':
      return variablesOf(node);
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
      return node.id ? [declare(node.id, 'function', node)] : [];
    case 'ClassDeclaration': {
      const firstToken = node.decorators?.[0]?.start ?? node.start;
      return node.id ? [declare(node.id, 'class', node, firstToken)] : [];
    }
    case 'ImportDeclaration':
      return importsOf(node);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return (node.declaration ? declaredBy(node.declaration) : []).map((declaration) => {
        declaration.tagSites.push(node.start);
        declaration.exportedInline = true;
        return declaration;
      });
    case 'LabeledStatement':
      return declaredBy(node.body);
    case 'TSEnumDeclaration':
      return node.const ? [] : [declare(node.id, 'enum', node)];
    case 'TSModuleDeclaration': {
      const id = firstNameOf(node.id);
      return id.type === 'Identifier' && holdsValues(node) ? [declare(id, 'var', node)] : [];
    }
    case 'TSImportEqualsDeclaration':
      return [importAliasOf(node)];
    default:
      return [];
  }
}

/** The statements directly inside a compound statement. */
function innerStatements(node: Node): (Node | null | undefined)[] {
  switch (node.type) {
    case 'BlockStatement':
      return node.body;
    case 'IfStatement':
      return [node.consequent, node.alternate].map((branch) =>
        branch?.type === 'FunctionDeclaration'
          ? { ...branch, type: 'BlockStatement', body: [branch] }
          : branch,
      );
    case 'ForStatement':
      return [node.init, node.body];
    case 'ForInStatement':
    case 'ForOfStatement':
      return [node.left, node.body];
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'WithStatement':
      return [node.body];
    case 'LabeledStatement':
      return innerStatements(node.body);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent);
    case 'TryStatement':
      return [node.block, node.handler, node.finalizer];
    case 'CatchClause':
      return [node.body];
    default:
      return [];
  }
}

function isPlainFunction(node: Node): boolean {
  if (node.type === 'LabeledStatement') return isPlainFunction(node.body);
  return node.type === 'FunctionDeclaration' && !node.async && !node.generator;
}

/**
 * The `var`s inside a statement and, in sloppy code, its block functions. Such a function escapes
 * unless a lexical declaration of its name stands in the way.
 */
function hoistedFrom(node: Node, sloppy: boolean): Declaration[] {
  const inner = innerStatements(node).filter((statement) => statement != null);
  if (inner.length === 0) return [];
  const hoisted: Declaration[] = [];
  const lexical = new Set<string>();
  if (node.type === 'CatchClause' && node.param && node.param.type !== 'Identifier') {
    for (const { name } of patternNames(node.param)) lexical.add(name);
  }
  for (const statement of inner) {
    for (const declaration of declaredBy(statement)) {
      if (declaration.kind === 'var') hoisted.push(declaration);
      else lexical.add(declaration.name);
      if (sloppy && isPlainFunction(statement)) hoisted.push({ ...declaration, fromBlock: true });
    }
  }
  const deeper = inner.flatMap((statement) => hoistedFrom(statement, sloppy));
  return hoisted.concat(deeper.filter(({ name, fromBlock }) => !(fromBlock && lexical.has(name))));
}

/** Every name that a program or function body declares for its own scope. */
export function findDeclarations(statements: readonly Node[], sloppy: boolean): Declarations {
  const found: Declarations = new Map();
  const add = (declaration: Declaration): void => {
    const earlier = found.get(declaration.name);
    // An import that shares its name with a value of the file can only be a type.
    const wasAType = earlier?.kind === 'import' && declaration.kind !== 'import';
    if (!earlier || wasAType || (earlier.fromBlock && !declaration.fromBlock)) {
      found.set(declaration.name, declaration);
    } else if (!declaration.fromBlock) earlier.tagSites.push(...declaration.tagSites);
  };
  for (const statement of statements) {
    declaredBy(statement).forEach(add);
    hoistedFrom(statement, sloppy).forEach(add);
  }
  return found;
}
