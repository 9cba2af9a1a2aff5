import { readText } from '../config/files';
import { globalsUsedBy } from '../hooks/prepare';
import { WRAPPER_PARAMETERS } from '../protocol';
import { dialectOf } from '../transform/dialect';
import type { Unit } from './units';

const analysed = new Map<string, { text: string; names: string[] | undefined }>();

/** Those of `names` that stand in a module's text as bare words. It needs no parse. */
export function mentionedBy(
  unit: Unit,
  names: string[],
  text = readText(unit.target.id) ?? '',
): string[] {
  return names.filter((name) =>
    new RegExp(`(?<![\\w$]|[^.]\\.)${name.replaceAll('$', '\\$')}(?![\\w$])`).test(text),
  );
}

/** Those of `names` that a module uses as globals, and not in a comment or for its own variable. */
export function usedAsGlobals(unit: Unit, names: string[]): string[] {
  const file = unit.target.id;
  const text = names.length > 0 ? (readText(file) ?? '') : '';
  const mentioned = mentionedBy(unit, names, text).filter(
    (name) => !WRAPPER_PARAMETERS.includes(name),
  );
  if (mentioned.length === 0) return [];
  if (analysed.get(file)?.text !== text) {
    analysed.set(file, {
      text,
      names: globalsUsedBy({ file, code: text, dialect: dialectOf(file) }),
    });
  }
  const used = analysed.get(file)!.names;
  return used ? mentioned.filter((name) => used.includes(name)) : mentioned;
}
