import type { ParserPlugin } from '@babel/parser';
import type { ModuleFormat } from '../types';
import { firstComplaint, parseWithBabel } from './babel';
import type { Tree } from './tree';

/** What TypeScript takes and the parser does not, each with a spelling of the same length and meaning. */
const RESPELLINGS: [pattern: RegExp, respell: (found: string) => string][] = [
  // The older keyword of import attributes.
  [/^\s*assert\b/, (found) => found.replace('assert', 'with  ')],
  // The name of an enum's member, in brackets.
  [/^\[(['"`])[^'"`]*\1\]/, (found) => ` '${found.slice(2, -2)}' `],
];

function respelledAt(text: string, offset: number): string | undefined {
  const rest = text.slice(offset);
  const [pattern, respell] = RESPELLINGS.find(([each]) => each.test(rest)) ?? [];
  return pattern && respell && text.slice(0, offset) + rest.replace(pattern, respell);
}

export function parseTypeScript(text: string, format: ModuleFormat, jsx: boolean): Tree {
  const plugins: ParserPlugin[] = jsx ? ['typescript', 'jsx'] : ['typescript'];
  try {
    return parseWithBabel(text, format, plugins);
  } catch (error) {
    const offset = firstComplaint(text, format, plugins);
    const respelled = offset === undefined ? undefined : respelledAt(text, offset);
    if (respelled === undefined) throw error;
    return parseTypeScript(respelled, format, jsx);
  }
}
