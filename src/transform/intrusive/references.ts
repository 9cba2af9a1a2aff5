// Routes each use of an import or a global through a hoisted function, which gives the override if
// there is one and the live value otherwise. A use becomes `reader()`: that starts with a name, so
// it joins no line above, and a call of it has no `this`.
import { insert } from '../emit/edits';
import { isFunction, type Node, type NodeOf } from '../parse/ast';
import { NOT_COUNTED } from '../emit/emitter';
import { atBlockStart } from '../emit/accessors';
import { lineBreaksIn } from '../lines';
import { literal } from '../literals';
import type { Binding, Edit } from '../types';
import { definableRead } from './defined-members';
import type { IntrusionContext } from './context';
import { findOuterUses, type NameUse, type Parents } from './outer-uses';

interface Rewrite {
  text: string;
  parents: Parents;
  edits: Edit[];
  /** Generated functions, by name. */
  helpers: Map<string, string>;
  /** The calls that stand in for the readers that were not made. */
  inlineReads: Map<string, string>;
  /** Readers that JSX needs as properties, since a tag name cannot be a call. */
  jsxReaders: Set<string>;
  jsxObject: string;
  isBundled: boolean;
}

const callOf = (reader: string, { inlineReads }: Rewrite): string =>
  inlineReads.get(reader) ?? `${reader}()`;

/** Climbs from `a` to the whole of `a.b.c`, or of a tagged template that starts with it. */
function chainOf(node: Node, parents: Parents, throughCalls: boolean): Node {
  for (let parent = parents.get(node); ; node = parent, parent = parents.get(node)) {
    const continues =
      (parent?.type === 'MemberExpression' && parent.object === node) ||
      (parent?.type === 'JSXMemberExpression' && parent.object === node) ||
      (parent?.type === 'TaggedTemplateExpression' && parent.tag === node) ||
      (throughCalls && parent?.type === 'CallExpression' && parent.callee === node);
    if (!continues || !parent) return node;
  }
}

/** Whether it starts the callee of `new a.b.C()`, where a call in its place would take the `new`. */
function isConstructed(node: Node, parents: Parents): boolean {
  const chain = chainOf(node, parents, false);
  const outer = parents.get(chain);
  return outer?.type === 'NewExpression' && outer.callee === chain;
}

function shorthandKey(node: Node, name: string, parents: Parents): string {
  let holder = parents.get(node);
  if (holder?.type === 'AssignmentPattern' && holder.left === node) holder = parents.get(holder);
  if (holder?.type !== 'Property' || !holder.shorthand || holder.start !== node.start) return '';
  return name === '__proto__' ? '["__proto__"]:' : `${name}:`;
}

function rewriteJsx(node: Node, reader: string, rewrite: Rewrite): void {
  const { parents, edits } = rewrite;
  const element = parents.get(parents.get(chainOf(node, parents, false))!) as NodeOf<'JSXElement'>;
  let closing = element.closingElement?.name;
  while (closing?.type === 'JSXMemberExpression') closing = closing.object;
  rewrite.jsxReaders.add(reader);
  for (const { start, end } of closing ? [node, closing] : [node]) {
    edits.push({ start, end, text: `${rewrite.jsxObject}.${reader}` });
  }
}

function rewriteRead(node: Node, name: string, reader: string, rewrite: Rewrite): void {
  const { text, parents, edits } = rewrite;
  const read = callOf(reader, rewrite);
  const call = isConstructed(node, parents) ? `(${read})` : read;
  // V8 places `f(x)` at its name and `g()(x)` at its bracket. One piece maps both to the name.
  const bracket = text[node.end] === '(' ? '(' : '';
  const replacement = shorthandKey(node, name, parents) + call + bracket;
  edits.push({ start: node.start, end: node.end + bracket.length, text: replacement });

  const decorated = chainOf(node, parents, true);
  if (parents.get(decorated)?.type === 'Decorator') {
    edits.push(insert(decorated.start, '('), insert(decorated.end, ')'));
  }
}

function rewriteWrite(
  { node, strict }: NameUse,
  name: string,
  reader: string,
  rewrite: Rewrite,
): void {
  const writer = reader + (strict ? 'S' : 'W');
  const [box, value] = [`${reader}B`, `${reader}V`];
  const setter = `set v(${value}){${strict ? '"use strict";' : ''}${box}?${box}[0]=${value}:${name}=${value}}`;
  rewrite.helpers.set(
    writer,
    `function ${writer}(){return{get v(){return ${reader}()},${setter}}}`,
  );
  const text = `${shorthandKey(node, name, rewrite.parents)}${writer}().v`;
  rewrite.edits.push({ start: node.start, end: node.end, text });

  // A function takes its name from the variable that it is assigned to, but not from a property.
  const parent = rewrite.parents.get(node);
  if (parent?.type !== 'AssignmentExpression') return;
  const { right } = parent;
  if ((isFunction(right) || right.type === 'ClassExpression') && !right.id) {
    const key = literal(name);
    rewrite.edits.push(insert(right.start, `{[${key}]:`), insert(right.end, `}[${key}]`));
  }
}

/** Moves a whole `process.env.X` into a reader of its own, where a bundler still finds it. */
function tryToRewriteSetting(node: Node, reader: string, rewrite: Rewrite): boolean {
  const { end, path } = definableRead(node, rewrite.parents);
  if (!path || isConstructed(node, rewrite.parents)) return false;

  const own = `${reader}P${node.start}`;
  const held = `${reader}B`;
  rewrite.helpers.set(own, `function ${own}(){return ${held}?${held}[0]${path}:process${path}}`);
  const breaks = lineBreaksIn(rewrite.text.slice(node.start, end));
  rewrite.edits.push({ start: node.start, end, text: `${own}(${breaks})` });
  return true;
}

function rewriteUse(
  use: NameUse,
  binding: Binding,
  name: string,
  reader: string,
  rewrite: Rewrite,
): void {
  const { node } = use;
  const parent = rewrite.parents.get(node);
  const operator = parent?.type === 'UnaryExpression' ? parent.operator : undefined;
  if (parent?.type === 'ExportSpecifier' || operator === 'delete') return;
  if (node.type === 'JSXIdentifier') rewriteJsx(node, reader, rewrite);
  else if (use.writes) {
    // An assignment to an import stays as it is, to throw.
    if (binding.kind === 'global') rewriteWrite(use, name, reader, rewrite);
  } else {
    const mayBeDefined = rewrite.isBundled && binding.kind === 'global' && name === 'process';
    if (mayBeDefined && tryToRewriteSetting(node, reader, rewrite)) return;

    const tolerant = operator === 'typeof' && binding.kind === 'global';
    rewriteRead(node, name, tolerant ? `${reader}T` : reader, rewrite);
  }
}

/** Points the binding's slot at a new reader for `expression`. */
function box(binding: Binding, expression: string, reader: string, { helpers }: Rewrite): void {
  const held = `${reader}B`;
  const readerOf = (name: string, live: string): string =>
    `function ${name}(){return ${held}?${held}[0]:${live}}`;
  helpers.set(reader, `${readerOf(reader, expression)}var ${held};`);
  Object.assign(binding, {
    boxed: true,
    readOnly: undefined,
    read: `${reader}()`,
    targets: [held],
  });
  if (binding.kind !== 'global') return;
  helpers.set(
    `${reader}T`,
    readerOf(`${reader}T`, `typeof ${expression}=="undefined"?void 0:${expression}`),
  );
  binding.read = `${reader}T()`;
}

/** Like `box`, with a function of the registry's in place of a reader. */
function boxInline(binding: Binding, registry: string, reader: string, rewrite: Rewrite): void {
  const held = `${reader}B`;
  const read = `${registry}.pick(${held},${binding.read})`;
  rewrite.helpers.set(reader, `var ${held};`);
  rewrite.inlineReads.set(reader, read);
  Object.assign(binding, { boxed: true, readOnly: undefined, read, targets: [held] });
}

export function rewriteReferences(
  context: IntrusionContext,
  nested: Binding[],
): { globals: Binding[]; edits: Edit[]; declarations: string } {
  const { output, topLevel, intrusive, readsInline, isBundled, pinned, emit } = context;
  const { imports, globals: globalUses, parents } = findOuterUses(output);
  const requires: typeof context.requires = intrusive ? context.requires : new Map();
  const rewrite: Rewrite = {
    text: output.text,
    parents,
    edits: [],
    helpers: new Map(),
    inlineReads: new Map(),
    jsxReaders: new Set(),
    jsxObject: `${emit.prefix}j`,
    isBundled,
  };
  // In an ES module `require` is a global or an import. A call that is rewritten whole covers it.
  const requireNames = new Set([...requires.values()].flat().map(({ callee }) => callee.start));
  let count = 0;
  const nextReader = (): string => `${emit.prefix}_${count++}`;
  const reroute = (binding: Binding, uses: NameUse[]): void => {
    const name = binding.read;
    // A file with no mark should still show the name in an error: `$e0_0_send(...) is not a function`.
    const reader = nextReader() + (intrusive ? '' : `_${name}`);
    if (readsInline && binding.kind === 'import') {
      boxInline(binding, emit.registry, reader, rewrite);
    } else box(binding, name, reader, rewrite);
    for (const use of uses) {
      if (!requireNames.has(use.node.start)) rewriteUse(use, binding, name, reader, rewrite);
    }
  };

  for (const binding of topLevel) {
    if (binding.kind !== 'import' || binding.closedBy || binding.isPinned) continue;
    binding.unlocked = true;
    // In CommonJS a compiler has made it a variable, or a property of one.
    if (output.format === 'module') reroute(binding, imports.get(binding.read) ?? []);
  }

  const taken = new Set([...topLevel, ...nested].map(({ name }) => name));
  const globals: Binding[] = [];
  for (const [name, uses] of intrusive ? globalUses : []) {
    if (taken.has(name) || pinned.includes(name)) continue;
    globals.push({ name, kind: 'global', read: name, targets: [] });
    reroute(globals.at(-1)!, uses);
  }

  for (const [binding, calls] of requires) {
    const reader = nextReader();
    box(binding, `require(${literal(binding.from!)})`, reader, rewrite);
    for (const { start, end } of calls) {
      const breaks = lineBreaksIn(output.text.slice(start, end));
      rewrite.edits.push({ start, end, text: `${reader}(${breaks})` });
    }
  }

  if (rewrite.jsxReaders.size > 0) {
    const getters = [...rewrite.jsxReaders].map(
      (reader) => `get ${reader}(){return ${callOf(reader, rewrite)}}`,
    );
    rewrite.edits.push(
      atBlockStart(output.program, `var ${rewrite.jsxObject}={${getters.join()}}`),
    );
  }
  const declarations = [...rewrite.helpers.values()].map((helper) => NOT_COUNTED + helper).join('');
  return { globals, edits: rewrite.edits, declarations };
}
