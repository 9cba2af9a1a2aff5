// Bun's compiler acts on some calls, which it knows by their text: it hoists `jest.mock()`, runs a
// macro and folds `feature()`. So the names in those calls must reach it as they are written.
import {
  isFunction,
  memberName,
  nameOf,
  patternNames,
  walk,
  withoutTypeWrappers,
  type Node,
  type NodeOf,
} from '../../transform/parse/ast';
import type { Parsed } from '../../transform/parse/parser';
import type { Adaptation } from '../../transform';
import { typeOfImport } from './data-imports';

const MOCKERS = ['jest', 'vi', 'vitest'];
const HOISTED_METHODS = ['mock', 'unmock', 'hoisted'];

const PINNED = 'Bun uses it as it compiles the file. Replace what uses the result instead.';

const importsOf = ({ program }: Parsed): NodeOf<'ImportDeclaration'>[] =>
  program.body.filter((node) => node.type === 'ImportDeclaration');

/** `jest` of `jest.mock(…)`, or whichever name the file has given it. */
function hoistingNames(parsed: Parsed): string[] {
  const aliases = importsOf(parsed)
    .flatMap(({ specifiers }) => specifiers)
    .filter((each) => each.type === 'ImportSpecifier' && MOCKERS.includes(nameOf(each.imported)))
    .map(({ local }) => local.name);
  const mockers = [...MOCKERS, ...aliases].filter((name) => parsed.text.includes(name));
  if (mockers.length === 0) return [];

  const names: string[] = [];
  walk(parsed.program, (node) => {
    if (node.type !== 'MemberExpression') return;
    if (!HOISTED_METHODS.includes(memberName(node) ?? '')) return;
    const name = nameOf(withoutTypeWrappers(node.object));
    if (mockers.includes(name)) names.push(name);
  });
  return names;
}

function isCompileTimeImport(node: NodeOf<'ImportDeclaration'>): boolean {
  const from = String(node.source.value);
  return typeOfImport(node) === 'macro' || from.startsWith('macro:') || from === 'bun:bundle';
}

function namesIn(root: Node): string[] {
  const names: string[] = [];
  walk(root, (node) => {
    if (node.type === 'Identifier') names.push(node.name);
  });
  return names;
}

/**
 * The macros, the constants that their arguments come from, and the variables that hold their
 * results. In `const B = macro(A)`, Bun needs `A` to be a `const`, and it inlines `B`.
 */
function macroNames(parsed: Parsed): string[] {
  const macros = importsOf(parsed)
    .filter(isCompileTimeImport)
    .flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name));
  if (macros.length === 0) return [];

  const names = new Set(macros);
  const values = new Map<string, Node>();
  walk(parsed.program, (node) => {
    if (node.type === 'CallExpression' && macros.includes(namesIn(node.callee)[0])) {
      for (const name of node.arguments.flatMap(namesIn)) names.add(name);
    } else if (node.type === 'VariableDeclarator' && node.init) {
      for (const { name } of patternNames(node.id)) values.set(name, node.init);
    }
  });

  for (const [name, value] of values) {
    if (!isFunction(value) && macros.includes(namesIn(value)[0])) names.add(name);
  }

  // The loop also reaches the names that it adds.
  for (const name of names) {
    const value = values.get(name);
    if (value) namesIn(value).forEach((each) => names.add(each));
  }
  return [...names];
}

export function compileTimeNeeds(parsed: Parsed, isEntry: boolean): Adaptation {
  const hoisting = hoistingNames(parsed);
  const pinned = new Map([...hoisting, ...macroNames(parsed)].map((name) => [name, PINNED]));
  if (hoisting.length === 0 && !isEntry) return { pinned };

  // To hoist, Bun turns each import into an `await import()`. It does the same to a test file that
  // imports 'vitest', and to any under `--globals=vitest`. Such a file would wait for itself, and
  // the names of its imports are gone from the scope that an `eval` sees.
  return { pinned, self: undefined, useEval: false };
}
