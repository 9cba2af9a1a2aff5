import {
  isModuleExports,
  memberName,
  nameOf,
  withoutTypeWrappers,
  type Node,
  type NodeOf,
} from '../parse/ast';
import { declaredBy, type Declarations } from './declarations';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';

export interface NamedExport {
  name: string;
  /** Its name in this module or, with `from`, in that one. `*` is the namespace. */
  local?: string;
  from?: string;
}

const isValue = (node: Node): boolean => node.exportKind !== 'type';

/** The names that one ESM statement exports. */
export function exportedBy(node: Node): NamedExport[] {
  if (!isValue(node)) return [];
  switch (node.type) {
    case 'ExportDefaultDeclaration':
      if (node.declaration.type.startsWith('TSInterface')) return [];
      return [{ name: 'default', local: declaredBy(node)[0]?.name }];
    case 'ExportAllDeclaration':
      if (!node.exported) return [];
      return [{ name: nameOf(node.exported), local: '*', from: String(node.source.value) }];
    case 'ExportNamedDeclaration':
      if (node.declaration) return declaredBy(node).map(({ name }) => ({ name, local: name }));
      return node.specifiers.filter(isValue).map(({ exported, local }) => ({
        name: nameOf(exported),
        local: nameOf(local),
        from: node.source ? String(node.source.value) : undefined,
      }));
    default:
      return [];
  }
}

/** `x` of `exports.x = …`, and nothing for `module.exports = …`. */
export function assignedExport({ left }: NodeOf<'AssignmentExpression'>): string | undefined {
  return left.type === 'MemberExpression' && !isModuleExports(left) ? memberName(left) : undefined;
}

/** Every export name that the text shows, in either syntax. */
export function exportNames({ program, exportAssignments }: Parsed): Set<string> {
  const esm = program.body.flatMap(exportedBy).map(({ name }) => name);
  const assigned = exportAssignments.map(assignedExport).filter((name) => name !== undefined);
  return new Set([...esm, ...assigned]);
}

/** The names whose values an exported expression hands out as they are. */
function namesHandedOut(expression: Node, whole: boolean): string[] {
  const node = withoutTypeWrappers(expression);
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'AssignmentExpression') return namesHandedOut(node.right, whole);
  if (!whole) return [];
  if (node.type === 'ObjectExpression') {
    return node.properties.flatMap((p) =>
      p.type === 'Property' ? namesHandedOut(p.value, false) : [],
    );
  }
  const frozen =
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    /^(?:freeze|seal)$/.test(memberName(node.callee) ?? '');
  return frozen && node.arguments[0] ? namesHandedOut(node.arguments[0], true) : [];
}

/** Notes on each declaration whether, and under which names, the module exports it. */
export function noteExports(parsed: Parsed, declarations: Declarations): void {
  const note = (local: string, liveName?: string): void => {
    const declaration = declarations.get(local);
    if (!declaration) return;
    declaration.exported = true;
    if (liveName !== undefined) (declaration.exportedAs ??= []).push(liveName);
  };
  for (const statement of parsed.program.body as Node[]) {
    for (const { name, local, from } of exportedBy(statement)) {
      if (local !== undefined && from === undefined) note(local, name);
    }
    if (statement.type === 'ExportDefaultDeclaration') {
      namesHandedOut(statement.declaration, false).forEach((name) => note(name));
    } else if (statement.type === 'TSExportAssignment') {
      namesHandedOut(statement.expression, true).forEach((name) => note(name));
    }
  }
  if (parsed.format === 'module') return;
  for (const { left, right } of parsed.exportAssignments) {
    namesHandedOut(right, isModuleExports(left)).forEach((name) => note(name));
  }
}

/** An export, as it is listed beside the bindings. It has no slot, unless `more` gives it one. */
export const exportBinding = (name: string, more: Partial<Binding>): Binding => ({
  name,
  kind: 'export',
  read: '',
  targets: [],
  ...more,
});

function exportsOf({ program }: Parsed): Binding[] {
  return program.body.flatMap((node: Node): Binding[] => {
    if (isStar(node)) return [exportBinding('*', { from: String(node.source.value) })];
    return exportedBy(node).map(({ name, local, from }) =>
      exportBinding(name, { from, imported: local }),
    );
  });
}

/** The exports whose names are no binding of the file: `default`, other names, and a barrel's. */
export const otherExports = (origin: Parsed): Binding[] =>
  exportsOf(origin).filter(({ name, imported, from }) => from !== undefined || name !== imported);

/** For a module that is known by its exports: all of the source's, and those that a compiler adds. */
export function everyExport(origin: Parsed, output: Parsed): Binding[] {
  const written = exportsOf(origin);
  const names = new Set(written.map(({ name }) => name));
  const added = exportsOf(output).filter(({ name }) => !names.has(name));
  return [...written, ...added.map((each) => ({ ...each, imported: undefined }))];
}

export const isStar = (node: Node): node is NodeOf<'ExportAllDeclaration'> =>
  node.type === 'ExportAllDeclaration' && !node.exported && node.exportKind !== 'type';
