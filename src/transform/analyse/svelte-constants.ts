// Svelte writes the value of a constant into the markup that shows it, where no write can reach it.
// To learn which, the component is compiled twice: as it is, and with those values made unknown.
// A constant that the second result names more often was inlined in the first.
import { wordsIn } from '../../shared/identifiers';
import { applyEdits, inOrder } from '../emit/edits';
import type { Trees } from '../parse';
import { nameOf, walk, type Node } from '../parse/ast';
import { svelteOf, withEmpty, type SvelteCompiler } from '../parse/components/svelte';
import { parse } from '../parse/parser';
import { firstThatParses } from '../parse/tree';
import type { Binding, TransformInput } from '../types';
import { initialValueOf, type Declarations } from './declarations';
import { refuse } from './problems';
import { runtimeOfSvelte } from './runes';

const NEVER_INLINED = /^(?:ArrowFunction|Function|Class|Object|Array|New)Expression$/;
const UNKNOWN_VALUE = 'globalThis.unknown';

const INLINED =
  "Svelte has inlined its value in the markup, as compilers do an enum's. Move it to another module, and replace it there.";

interface Compiled {
  /** How often each name stands in the code. */
  counts: Map<string, number>;
  /** For each variable inside a function, the names from which it is computed. */
  inputs: Map<string, string[]>;
}

function compile(svelte: SvelteCompiler, text: string, generate: string): Compiled {
  const { code } = firstThatParses([
    () => svelte.compile(text, { generate }).js,
    () => svelte.compile(withEmpty(['style'], text), { generate }).js,
  ]);
  const { program } = parse(code, 'module');
  const topLevel = new Set<Node>(program.body);
  const compiled: Compiled = { counts: new Map(), inputs: new Map() };

  walk(program, (node, parent) => {
    const { counts, inputs } = compiled;
    if (node.type === 'Identifier') counts.set(node.name, (counts.get(node.name) ?? 0) + 1);
    if (node.type === 'ExportNamedDeclaration' && node.declaration) topLevel.add(node.declaration);
    if (node.type !== 'VariableDeclarator' || !node.init || topLevel.has(parent as Node)) return;
    const name = nameOf(node.id);
    const words = wordsIn(code.slice(node.init.start, node.init.end));
    inputs.set(name, [...(inputs.get(name) ?? []), ...words]);
  });
  return compiled;
}

function inlinedNames(
  svelte: SvelteCompiler,
  text: string,
  values: Node[],
  generate: string,
): Set<string> {
  const hiding = values.map(({ start, end }) => ({ start, end, text: UNKNOWN_VALUE }));
  const asWritten = compile(svelte, text, generate);
  const hidden = compile(svelte, applyEdits(text, inOrder(hiding)), generate);

  // Hiding a value takes away the names in it too, and those are no uses that the markup lost.
  const removed = values.flatMap(({ start, end }) => wordsIn(text.slice(start, end)));
  const countRemoved = (name: string): number => removed.filter((each) => each === name).length;
  const isNamedMore = (name: string): boolean =>
    (hidden.counts.get(name) ?? 0) + countRemoved(name) > (asWritten.counts.get(name) ?? 0);
  const inlined = new Set([...hidden.counts.keys()].filter(isNamedMore));

  // If the instance has `const total = RATE * 2`, and `total` is inlined, then so is `RATE`.
  for (const name of inlined) asWritten.inputs.get(name)?.forEach((each) => inlined.add(each));
  return inlined;
}

export function refuseInlinedConstants(
  { source, findPackage }: TransformInput,
  { origin }: Trees,
  declared: Declarations,
  bindings: Binding[],
): void {
  const runtime = origin.component && runtimeOfSvelte(declared);
  if (!runtime || !source || !findPackage) return;

  const { text } = source;
  // The markup and the instance's own script lie outside the script that runs once.
  const { start, end } = origin.component?.once ?? { start: 0, end: 0 };
  const namedOutside = new Set(wordsIn(`${text.slice(0, start)} ${text.slice(end)}`));
  const candidates = bindings.filter((binding) => {
    const value = initialValueOf(binding.declaration);
    const mayBeInlined = value && !NEVER_INLINED.test(value.type) && !binding.isRune;
    return mayBeInlined && !binding.closedBy && namedOutside.has(binding.name);
  });
  const svelte = candidates.length > 0 ? svelteOf(findPackage) : undefined;
  if (!svelte) return;

  const values = candidates.flatMap((each) => initialValueOf(each.declaration) ?? []);
  const generate = runtime.from?.endsWith('/server') ? 'server' : 'client';
  try {
    const inlined = inlinedNames(svelte, text, values, generate);
    for (const each of candidates) if (inlined.has(each.name)) refuse(each, INLINED);
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    const reason = `Svelte may have inlined its value, and cannot be asked without the project's preprocessors (${cause}). Move it to another module, and replace it there.`;
    for (const each of candidates) refuse(each, reason);
  }
}
