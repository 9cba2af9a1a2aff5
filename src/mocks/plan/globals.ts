// Which names of the option `globals` a module uses.
import { readTextOrEmpty } from '../../config/files';
import { globalsOnDisk } from '../../pipeline/on-disk';
import { WRAPPER_PARAMETERS } from '../../protocol';
import type { ModuleInfo } from '../modules';

/** Every CommonJS module has these, whether its text shows them or not. */
const isWrapperParameter = (name: string): boolean => WRAPPER_PARAMETERS.includes(name);

/** Whether the name stands in the text as a word and not as a property. It spares most files the analysis. */
function isMentioned(name: string, text: string): boolean {
  const escaped = name.replaceAll('$', '\\$');
  return new RegExp(`(?<![\\w$]|[^.]\\.)${escaped}(?![\\w$])`).test(text);
}

/** Those of `names` that a module uses as globals, and not in a comment or for its own variable. */
export function usedAsGlobals({ target }: ModuleInfo, names: string[]): string[] {
  if (names.length === 0) return [];
  const text = readTextOrEmpty(target.id);
  const mentioned = names.filter((name) => !isWrapperParameter(name) && isMentioned(name, text));
  if (mentioned.length === 0) return [];

  const used = globalsOnDisk(target.id, text);
  // In a file that does not parse, any mention may be a use.
  return used ? mentioned.filter((name) => used.has(name)) : mentioned;
}

export function unusedGlobals(info: ModuleInfo, names: string[]): string[] {
  const used = usedAsGlobals(info, names);
  return names.filter((name) => !isWrapperParameter(name) && !used.includes(name));
}
