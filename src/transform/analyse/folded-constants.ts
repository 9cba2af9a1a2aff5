// A bundler folds a file's constants to learn which modules to take in. After `const DEV = false`, it
// passes over `if (DEV) import('./tools')`, and it follows `require(FILE)`. It folds no variable that
// anything assigns, so these get no setter: the build would lose a module, or fail on one.
import { literal } from '../literals';
import { isFunction, isNamed, stringValue, walk, type Node } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';
import { initialValueOf, type Declarations } from './declarations';
import { pin } from './refuse';

const NEVER_FOLDED = /^(?:ArrowFunction|Function|Class|Object|Array|New|Call|Await)Expression$/;

const FOLDED =
  "the bundler goes by its value to choose the modules of the build. Put '// @expropriate' above it to keep it a variable in this build.";

type Parents = Map<Node, Node | undefined>;

/** The specifier of `import(x)`, `require(x)` or `new URL(x, import.meta.url)`. */
function specifierOf(node: Node): Node | undefined {
  if (node.type === 'ImportExpression') return node.source;
  if (node.type === 'CallExpression' && isNamed(node.callee, 'require')) return node.arguments[0];
  if (node.type !== 'NewExpression' || !isNamed(node.callee, 'URL')) return undefined;

  const [path, base] = node.arguments;
  const isFromModule = base?.type === 'MemberExpression' && base.object.type === 'MetaProperty';
  return isFromModule ? path : undefined;
}

function leavesEarly(node: Node | null | undefined): boolean {
  if (node?.type === 'BlockStatement') return node.body.some(leavesEarly);
  if (node?.type === 'IfStatement') return [node.consequent, node.alternate].some(leavesEarly);
  return /^(?:Return|Throw|Break|Continue)Statement$/.test(node?.type ?? '');
}

/** What decides whether the children of a node run. In a block, that is each `if (…) return`. */
function conditionsOf(node: Node): Node[] {
  switch (node.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
    case 'WhileStatement':
      return [node.test];
    case 'LogicalExpression':
      return [node.left];
    case 'SwitchStatement':
      return [node.discriminant, ...node.cases.flatMap(({ test }) => test ?? [])];
    case 'Program':
    case 'BlockStatement':
      return (node.body as Node[])
        .filter((each) => each.type === 'IfStatement' && leavesEarly(each))
        .flatMap(conditionsOf);
    default:
      return [];
  }
}

/** Each specifier, and each condition on the way to one. */
function decidingExpressions({ program }: Parsed): Node[] {
  const parents: Parents = new Map();
  const specifiers: Node[] = [];
  walk(program, (node, parent) => {
    parents.set(node, parent);
    const specifier = specifierOf(node);
    if (specifier) specifiers.push(specifier);
  });

  // The loop also reaches the nodes that it adds.
  const around = new Set(specifiers);
  for (const node of around) around.add(parents.get(node) ?? program);
  return [...specifiers, ...[...around].flatMap(conditionsOf)];
}

/** The names in an expression, other than keys and those that a function in it uses. */
function variablesIn(expression: Node): string[] {
  const names: string[] = [];
  const inFunctions = new Set<Node | undefined>();
  walk(expression, (node, parent) => {
    if (isFunction(node) || inFunctions.has(parent)) return void inFunctions.add(node);
    const isKey = parent?.type === 'MemberExpression' && !parent.computed && parent.object !== node;
    if (node.type === 'Identifier' && !isKey) names.push(node.name);
  });
  return names;
}

/** The value of `'./' + NAME`, where `known` has the texts of the earlier constants. */
function textOf(
  node: Node | undefined,
  known: Map<string, string | undefined>,
): string | undefined {
  if (node?.type === 'Identifier') return known.get(node.name);
  if (node?.type !== 'BinaryExpression' || node.operator !== '+') return stringValue(node);

  const [left, right] = [textOf(node.left, known), textOf(node.right, known)];
  return left === undefined || right === undefined ? undefined : left + right;
}

export function pinFoldedConstants(
  bindings: Binding[],
  output: Parsed,
  declared: Declarations,
): void {
  const { importCalls, requireCalls, importMetas, assigned } = output;
  if (importCalls.length + requireCalls.length + importMetas.length === 0) return;

  const folded = new Set<string>();
  // In `const FILE = FOLDER + '/a.js'`, FILE brings FOLDER along.
  const names = new Set(decidingExpressions(output).flatMap(variablesIn));
  for (const name of names) {
    const value = initialValueOf(declared.get(name));
    if (!value || NEVER_FOLDED.test(value.type) || assigned.has(name)) continue;
    folded.add(name);
    variablesIn(value).forEach((each) => names.add(each));
  }

  const texts = new Map<string, string | undefined>();
  for (const binding of bindings) {
    if (!folded.has(binding.read) || binding.tagged) continue;
    pin(binding, FOLDED);

    // Rolldown puts a text in the place of its name only if nothing else reads that name.
    const text = textOf(initialValueOf(declared.get(binding.read)), texts);
    texts.set(binding.read, text);
    if (text !== undefined && binding.publishAs === undefined) binding.read = literal(text);
  }
}
