// A compiler makes a function of Vue's `<script setup>` and of Svelte's instance script. This finds
// that function, so that a tag in the script is a tag inside it.
import { declaredBy, type Declarations } from '../analyse/declarations';
import {
  isFunction,
  isNamed,
  memberName,
  nameOf,
  walk,
  type Node,
  type NodeOf,
} from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Declaration } from '../types';

type Block = NodeOf<'BlockStatement' | 'Program'>;

export interface InstanceScript {
  /** What the user declared at its top level. */
  written: Declaration[];
  /** The body of the function. It is absent if the compiler has made none that we know. */
  body?: Block;
  /** The variable that a name has become. */
  compiledFormOf(name: string): Declaration | undefined;
  /** The other places that hold a name's value for the markup. */
  copiesOf(name: string): string[];
}

/** The names that the compilers give the first parameter. */
const OF_VUE = '__props';
const OF_SVELTE = ['$$anchor', '$$renderer', '$$payload'];

/** Outside production, Vue's template reads every name from this object. */
const RETURNED = '__returned__';

const declarationsIn = ({ body }: Block): Declaration[] => (body as Node[]).flatMap(declaredBy);

function isInstanceFunction(node: Node, parent: Node | undefined): boolean {
  if (!isFunction(node) || node.params.length === 0) return false;
  const first = nameOf(node.params[0]);
  if (parent?.type === 'Property') return first === OF_VUE && nameOf(parent.key) === 'setup';

  // Svelte's snippets and blocks take the same parameter, but they are arrow functions.
  const isTopLevel = parent?.type === 'Program' || parent?.type === 'ExportDefaultDeclaration';
  return node.type === 'FunctionDeclaration' && isTopLevel && OF_SVELTE.includes(first);
}

/** On the server, Svelte may put the whole script in `$$renderer.component(() => { … })`. */
function withoutServerWrapper(block: Block): Block {
  for (const statement of block.body) {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (call?.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') continue;

    const isWrapper =
      isNamed(call.callee.object, '$$renderer') && memberName(call.callee) === 'component';
    const [inner] = call.arguments;
    if (isWrapper && isFunction(inner) && inner.body.type === 'BlockStatement') return inner.body;
  }
  return block;
}

function findBody(program: Node): Block | undefined {
  let found: Block | undefined;
  walk(program, (node, parent) => {
    if (isInstanceFunction(node, parent)) found ??= (node as NodeOf<'FunctionDeclaration'>).body;
  });
  return found && withoutServerWrapper(found);
}

/** The names of which Vue's object holds the value. For a `let` it has a getter, which stays true. */
function returnedNames(declarations: Declaration[]): string[] {
  const { node } = declarations.find(({ name }) => name === RETURNED) ?? {};
  const object = node?.type === 'VariableDeclarator' ? node.init : undefined;
  if (object?.type !== 'ObjectExpression') return [];
  return object.properties.flatMap((each) =>
    each.type === 'Property' && each.kind === 'init' ? nameOf(each.key) : [],
  );
}

export function instanceScriptOf(
  origin: Parsed,
  output: Parsed,
  declared: Declarations,
): InstanceScript | undefined {
  const script = origin.component?.instance.program as Block | undefined;
  if (!script) return undefined;

  // The command reads a component as it is on disk.
  const body = origin === output ? script : findBody(output.program);
  const compiled = body ? declarationsIn(body) : [];
  const returned = returnedNames(compiled);
  return {
    written: declarationsIn(script).filter(({ kind }) => kind !== 'import'),
    body,
    // Vue moves a constant that has a plain value out of the function.
    compiledFormOf: (name) => compiled.find((each) => each.name === name) ?? declared.get(name),
    copiesOf: (name) => (returned.includes(name) ? [`${RETURNED}.${name}`] : []),
  };
}
