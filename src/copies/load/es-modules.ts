// What an ES copy takes from one of its imports.
import type { Wish } from '../../mocks/routes/types';
import type { ModuleInfo } from '../../mocks/modules';

/** That of an `import()`. */
export const ANYTHING: Wish = { names: [], takesAll: true };
export const NOTHING: Wish = { names: [], takesAll: false };

export function wishOf(importer: ModuleInfo, specifier: string): Wish {
  const imports = importer.outline()?.imports.filter(({ from }) => from === specifier) ?? [];
  return {
    names: imports.flatMap(({ names }) => names),
    takesAll: imports.some(({ takesAll }) => takesAll),
  };
}
