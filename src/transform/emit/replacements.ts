// The option `replace`: a copy's bindings have given values from its first statement on. What they
// replace stays in the text and does not run, so lines keep their numbers and their true coverage.
import { insert } from './edits';
import { assignedExport } from '../analyse/exports';
import { isFunction, isNamed, patternNames, walk, type Node, type NodeOf } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import { lineBreaksIn } from '../lines';
import { literal } from '../literals';
import type { Binding, Edit } from '../types';
import type { Emitter } from './emitter';
import { atBlockStart } from './accessors';

const skipped = (node: Node, value: string): Edit[] => [
  insert(node.start, `1?${value}:(`),
  insert(node.end, ')'),
];

const isOnExports = ({ left }: NodeOf<'AssignmentExpression'>): boolean =>
  left.type === 'MemberExpression' && isNamed(left.object, 'exports');

/** A target of a pattern that takes its value and drops it. */
const SINK = '({}).x';

function patternEdits(
  { id, init }: NodeOf<'VariableDeclarator'>,
  values: Map<string, string>,
  text: string,
): Edit[] {
  const ids = patternNames(id);
  const replaced = ids.filter(({ name }) => values.has(name));
  const declarations = ids.map(({ name }) =>
    values.has(name) ? `${name}=${values.get(name)}` : name,
  );
  const shorthands = new Set<number>();
  walk(id, (node) => node.type === 'Property' && node.shorthand && shorthands.add(node.start));
  const type = (id as { typeAnnotation?: Node }).typeAnnotation;
  // The names are declared apart, and the pattern becomes an assignment that runs only if one needs it.
  return [
    // The space is for a minifier's `let{a}`.
    insert(id.start, ` ${declarations},{}=(${replaced.length === ids.length ? '1||' : ''}(`),
    ...replaced.map(({ start, end, name }) => ({
      start,
      end,
      text: shorthands.has(start) ? `${name}:${SINK}` : SINK,
    })),
    ...(type
      ? [{ start: type.start, end: type.end, text: lineBreaksIn(text.slice(type.start, type.end)) }]
      : []),
    insert(init!.end, '),0)'),
  ];
}

/** Babel writes `const x = exports.x = value`, where the export must get the replacement too. */
function behindExports(node: Node): Node | undefined {
  // A coverage counter may stand before it.
  if (node.type === 'SequenceExpression') return behindExports(node.expressions.at(-1) as Node);
  if (node.type !== 'AssignmentExpression' || !isOnExports(node)) return undefined;
  return behindExports(node.right) ?? node.right;
}

function declaratorEdits(
  node: NodeOf<'VariableDeclarator'>,
  values: Map<string, string>,
  text: string,
): Edit[] {
  const { id, init } = node;
  if (!patternNames(id).some(({ name }) => values.has(name))) return [];
  if (id.type !== 'Identifier') return init ? patternEdits(node, values, text) : [];
  return init ? skipped(behindExports(init) ?? init, values.get(id.name)!) : [];
}

/** The nodes of one scope, each with its parent. */
function nodesOf(scope: Node): [Node, Node][] {
  const found: [Node, Node][] = [];
  const inner = new Set<Node>();
  walk(scope, (node, parent) => {
    if (!parent) return;
    if (inner.has(parent) || isFunction(parent) || parent.type === 'ClassBody') inner.add(node);
    else found.push([node, parent]);
  });
  return found;
}

interface Surroundings {
  text: string;
  /** The variable that holds the given values. */
  given: string;
  /** The file's `__name` is not esbuild's helper, but the user's. */
  hasOwnNameFunction: boolean;
}

function scopeEdits(scope: Node, bindings: Binding[], surroundings: Surroundings): Edit[] {
  const { text, given, hasOwnNameFunction } = surroundings;
  const valueOf = ({ name }: Binding): string => `${given}[${literal(name)}]`;
  const byTarget = new Map(
    bindings.flatMap((each) => each.targets.map((target) => [target, valueOf(each)] as const)),
  );
  const body = new Set<Node>((scope as NodeOf<'Program'>).body);
  const isTop = scope.type === 'Program';
  const hoisted = new Set<string>();
  const edits: Edit[] = [];

  for (const [node, parent] of nodesOf(scope)) {
    const isDirect = body.has(node) || (parent.type.startsWith('Export') && body.has(parent));
    if (node.type === 'VariableDeclaration' && !node.declare && (isDirect || node.kind === 'var')) {
      const names = node.declarations
        .flatMap(({ id }) => patternNames(id))
        .filter(({ name }) => byTarget.has(name));
      if (names.length === 0) continue;
      edits.push(...node.declarations.flatMap((each) => declaratorEdits(each, byTarget, text)));
      if (!isTop && node.kind !== 'var') {
        const bare = node.declarations.filter(
          ({ id, init }) => !init && names.includes(id as never),
        );
        edits.push(
          ...bare.map(({ id, end }) => insert(end, `=${byTarget.get(patternNames(id)[0].name)}`)),
        );
        continue;
      }
      edits.push({
        start: node.start,
        end: node.start + node.kind.length,
        text: 'var'.padEnd(node.kind.length),
      });
      names.forEach(({ name }) => hoisted.add(name));
    } else if (
      node.type === 'FunctionDeclaration' &&
      isDirect &&
      byTarget.has(node.id?.name ?? '')
    ) {
      hoisted.add(node.id!.name);
    } else if (node.type === 'ClassDeclaration' && isDirect && byTarget.has(node.id?.name ?? '')) {
      const { name } = node.id!;
      const isDefault = parent.type === 'ExportDefaultDeclaration';
      const start = isDefault ? parent.start : node.start;
      const head = isDefault
        ? `export{${name} as default};${lineBreaksIn(text.slice(start, node.start))}`
        : '';
      edits.push(
        { start, end: node.start, text: `${head}var ${name};if(0){` },
        insert(node.end, '}'),
      );
      hoisted.add(name);
    } else if (node.type === 'AssignmentExpression' && body.has(parent)) {
      // tsc keeps `export const x` on `exports` alone.
      const value = byTarget.get(`exports[${literal(assignedExport(node) ?? '')}]`);
      if (value && isOnExports(node) && node.right.type !== 'AssignmentExpression') {
        edits.push(...skipped(node.right, value));
      }
    } else if (
      node.type === 'CallExpression' &&
      isNamed(node.callee, '__name') &&
      !hasOwnNameFunction &&
      body.has(parent)
    ) {
      // esbuild would rename the replacement.
      const [named] = node.arguments;
      if (named?.type === 'Identifier' && byTarget.has(named.name)) {
        edits.push(insert(node.start, '0&&'));
      }
    }
  }
  const first = [...hoisted].map((name) => `${name}=${byTarget.get(name)}`).join();
  return first ? [atBlockStart(scope, first), ...edits] : edits;
}

/** Those of `names` that can be replaced. The host reports the others. */
export const replaceable = (names: string[], bindings: Binding[]): Binding[] =>
  bindings.filter(
    ({ name, kind, closedBy, readOnly }) =>
      names.includes(name) && !closedBy && !readOnly && kind !== 'import' && kind !== 'global',
  );

/** `given` is the variable that holds the values, and `bindings` are all that the file has. */
export function editsOfScopes(
  replaced: Binding[],
  bindings: Binding[],
  { program, text }: Parsed,
  given: string,
): Edit[] {
  const hasOwnNameFunction = bindings.some(
    ({ declaration, read }) => declaration !== undefined && read === '__name',
  );
  const scopes = new Set(replaced.map(({ block }) => block));
  return [...scopes].flatMap((block) =>
    scopeEdits(
      block ?? program,
      replaced.filter((each) => each.block === block),
      { text, given, hasOwnNameFunction },
    ),
  );
}

export function replacementEdits(
  names: string[],
  bindings: Binding[],
  output: Parsed,
  emit: Emitter,
): Edit[] {
  const replaced = replaceable(names, bindings);
  if (replaced.length === 0) return [];
  const given = `${emit.prefix}g`;
  const key = output.format === 'module' ? 'import.meta.url' : `${emit.registry}.running`;
  return [
    atBlockStart(output.program, `var ${given}=${emit.registry}.replacements.get(${key})`),
    ...editsOfScopes(replaced, bindings, output, given),
  ];
}
