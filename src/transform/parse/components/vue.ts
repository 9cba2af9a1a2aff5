import type { FindPackage } from '../../types';
import type { Script, Scripts } from './types';

/** Vue 2.7 has the offsets on the block, and Vue 3 under `loc`. */
type Block = Script & { loc?: Record<'start' | 'end', { offset: number }> };

interface Descriptor {
  script: Block | null;
  scriptSetup: Block | null;
}

interface VueCompiler {
  parse(text: string, options: object): { descriptor: Descriptor };
  /** Only Vue 2.7 has this. */
  parseComponent?(text: string): Descriptor;
}

function scriptOf(block: Block | null): Script | undefined {
  if (!block) return undefined;
  const { lang, loc, start, end } = block;
  return loc ? { lang, start: loc.start.offset, end: loc.end.offset } : { lang, start, end };
}

/** It gives nothing if the project has no Vue. */
export function vueScripts(text: string, findPackage: FindPackage): Scripts | undefined {
  const found = findPackage('vue/compiler-sfc') ?? findPackage('@vue/compiler-sfc');
  const vue = found as VueCompiler | undefined;
  if (!vue) return undefined;

  const blocks = vue.parseComponent?.(text) ?? vue.parse(text, { sourceMap: false }).descriptor;
  return { once: scriptOf(blocks.script), instance: scriptOf(blocks.scriptSetup) };
}
