// The module-level code of a Vue or Svelte file: the script that runs once, and the imports of the
// one that runs for each instance. All else is blanked, so that offsets and lines stay.
import { blanked } from '../lines';
import { parseLeniently, type Parsed } from './parser';

type Span = { start: number; end: number };

/** Markup has no parser here. A script ends at its closing tag whatever it holds, so this is enough. */
const SCRIPT = /<!--[^]*?-->|(<script(\s(?:"[^"]*"|'[^']*'|[^>"'])*)?>)([^]*?)<\/script\s*>/g;

function only(text: string, spans: Span[]): string {
  let result = '';
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    result += blanked(text.slice(result.length, start)) + text.slice(start, end);
  }
  return result + blanked(text.slice(result.length));
}

export function parseComponent(text: string, file: string): Parsed {
  const scripts = [...text.matchAll(SCRIPT)]
    .filter(([, tag]) => tag)
    .map(({ 1: tag, 2: attributes = '', 3: body, index }) => ({
      attributes,
      start: index + tag.length,
      end: index + tag.length + body.length,
    }));
  const runsOnce = ({ attributes }: { attributes: string }): boolean =>
    file.endsWith('.vue')
      ? !/\ssetup\b/.test(attributes)
      : /\s(?:module\b|context=["']?module)/.test(attributes);
  const languages = scripts
    .map(({ attributes }) => /\slang=["']?(\w+)/.exec(attributes)?.[1] ?? '')
    .join();
  const read = (spans: Span[]): Parsed =>
    parseLeniently(only(text, spans), 'module', {
      typescript: languages.includes('ts'),
      jsx: languages.includes('sx'),
    });

  const once = scripts.filter(runsOnce).slice(0, 1);
  const instance = read(scripts.filter((each) => !runsOnce(each)).slice(0, 1));
  const imports = instance.program.body.filter(({ type }) => type === 'ImportDeclaration');
  const instanceComments = instance.comments;
  try {
    return { ...read([...once, ...imports]), instanceComments };
  } catch {
    // Vue lets both scripts import one name.
    return { ...read(once), instanceComments };
  }
}
