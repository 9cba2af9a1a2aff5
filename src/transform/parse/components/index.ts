// The module-level code of a Vue or Svelte file: the script that runs once, and the imports of the
// one that runs for each instance. All else is blanked, so that offsets and lines stay.
import { blanked } from '../../lines';
import type { FindPackage } from '../../types';
import { parseLeniently, type Parsed } from '../parser';
import { likelyScripts } from './by-text';
import { svelteScripts } from './svelte';
import type { Scripts, Span } from './types';
import { vueScripts } from './vue';

export interface Component {
  file: string;
  text: string;
  findPackage?: FindPackage;
  /** Nothing is going to run it, so a likely answer will do where the framework is missing. */
  mayGuess?: boolean;
}

function only(text: string, spans: Span[]): string {
  let result = '';
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    result += blanked(text.slice(result.length, start)) + text.slice(start, end);
  }
  return result + blanked(text.slice(result.length));
}

function scriptsOf(component: Component): Scripts & { isGuessed?: true } {
  const { file, text, findPackage, mayGuess } = component;
  const isVue = file.endsWith('.vue');
  const known = findPackage && (isVue ? vueScripts : svelteScripts)(text, findPackage);
  if (known) return known;

  const likely = mayGuess && likelyScripts(text, isVue);
  if (likely) return { ...likely, isGuessed: true };
  throw new Error(`it takes the package ${isVue ? 'vue' : 'svelte'}, which is not installed`);
}

export function parseComponent(component: Component): Parsed {
  const { once, instance, isGuessed } = scriptsOf(component);
  const lang = once?.lang ?? instance?.lang ?? '';
  const dialect = { typescript: lang.startsWith('t'), jsx: lang.endsWith('sx') };
  const read = (spans: Span[]): Parsed =>
    parseLeniently(only(component.text, spans), 'module', dialect);

  const ofInstance = read(instance ? [instance] : []);
  const imports = ofInstance.program.body.filter(({ type }) => type === 'ImportDeclaration');
  const parsed = read(once ? [once, ...imports] : imports);
  return { ...parsed, component: { instance: ofInstance, once, isGuessed } };
}
