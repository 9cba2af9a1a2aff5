import { readText } from '../../config/files';
import { globalsUsedBy } from '../../pipeline/with-cache';
import { WRAPPER_PARAMETERS } from '../../protocol';
import { dialectOf } from '../../transform/dialect';
import type { ModuleInfo } from './module-info';

const analysed = new Map<string, { text: string; names: string[] | undefined }>();

/** Those of `names` that stand in a module's text as bare words. It needs no parse. */
export function mentionedBy(
  info: ModuleInfo,
  names: string[],
  text = readText(info.target.id) ?? '',
): string[] {
  return names.filter((name) =>
    new RegExp(`(?<![\\w$]|[^.]\\.)${name.replaceAll('$', '\\$')}(?![\\w$])`).test(text),
  );
}

/** Those of `names` that a module uses as globals, and not in a comment or for its own variable. */
export function usedAsGlobals(info: ModuleInfo, names: string[]): string[] {
  const file = info.target.id;
  const text = names.length > 0 ? (readText(file) ?? '') : '';
  const mentioned = mentionedBy(info, names, text).filter(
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
