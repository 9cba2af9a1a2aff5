import { blanked } from '../../lines';
import type { FindPackage } from '../../types';
import { firstThatParses } from '../tree';
import { elementsNamed, langIn } from './by-text';
import type { Script, Scripts, Span } from './types';

interface ScriptNode {
  start: number;
  content: Span;
  /** Svelte 4 does not give them. */
  attributes?: { name: string; value: { data?: string }[] }[];
}

export interface SvelteCompiler {
  parse(text: string, options: object): { module?: ScriptNode; instance?: ScriptNode };
  compile(text: string, options: object): { js: { code: string } };
}

export const svelteOf = (findPackage: FindPackage): SvelteCompiler | undefined =>
  findPackage('svelte/compiler') as SvelteCompiler | undefined;

/**
 * Svelte's parser stops at a language that a preprocessor would have turned into its own, such as
 * SCSS. So this empties the elements that a preprocessor is handed, and keeps every offset.
 */
export function withEmpty(names: string[], text: string): string {
  let result = text;
  for (const { start, end } of elementsNamed(names, text)) {
    result = result.slice(0, start) + blanked(text.slice(start, end)) + result.slice(end);
  }
  return result;
}

function langOf({ attributes, start, content }: ScriptNode, text: string): string | undefined {
  if (!attributes) return langIn(text.slice(start, content.start));
  return attributes.find(({ name }) => name === 'lang')?.value[0]?.data;
}

function scriptOf(node: ScriptNode | undefined, text: string): Script | undefined {
  if (!node) return undefined;
  return { lang: langOf(node, text), start: node.content.start, end: node.content.end };
}

/** It gives nothing if the project has no Svelte. */
export function svelteScripts(text: string, findPackage: FindPackage): Scripts | undefined {
  const svelte = svelteOf(findPackage);
  if (!svelte) return undefined;

  const { module, instance } = firstThatParses([
    () => svelte.parse(text, { modern: true }),
    () => svelte.parse(withEmpty(['style', 'script', 'template'], text), { modern: true }),
  ]);
  return { once: scriptOf(module, text), instance: scriptOf(instance, text) };
}
