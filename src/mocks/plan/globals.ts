import { readText } from '../../config/files';
import { globalsUsedBy } from '../../pipeline/with-cache';
import { WRAPPER_PARAMETERS } from '../../protocol';
import { dialectOf } from '../../transform/dialect';
import type { ModuleInfo } from './module-info';

const analysed = new Map<string, { text: string; uses: Map<string, boolean> | undefined }>();

function globalsOf(file: string, text: string): Map<string, boolean> | undefined {
  if (analysed.get(file)?.text !== text) {
    analysed.set(file, {
      text,
      uses: globalsUsedBy({ file, code: text, dialect: dialectOf(file) }),
    });
  }
  return analysed.get(file)!.uses;
}

/** Spares most files the analysis. */
const isMentioned = (name: string, text: string): boolean =>
  new RegExp(`(?<![\\w$]|[^.]\\.)${name.replaceAll('$', '\\$')}(?![\\w$])`).test(text);

/** Those of `names` that a module uses as globals, and not in a comment or for its own variable. */
export function usedAsGlobals(info: ModuleInfo, names: string[]): string[] {
  const file = info.target.id;
  const text = names.length > 0 ? (readText(file) ?? '') : '';
  const mentioned = names.filter(
    (name) => !WRAPPER_PARAMETERS.includes(name) && isMentioned(name, text),
  );
  if (mentioned.length === 0) return [];
  const used = globalsOf(file, text);
  return used ? mentioned.filter((name) => used.has(name)) : mentioned;
}

export const isOnlyCalled = (file: string, name: string): boolean =>
  globalsOf(file, readText(file) ?? '')?.get(name) ?? false;
