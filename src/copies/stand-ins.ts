// The same-length edits that let a copy have its own `import()` and the original's `import.meta`.
import { applyEdits, inOrder } from '../transform/emit/edits';
import { sameShape } from '../transform/lines';
import type { Edit, Outline } from '../transform/types';

export const importStandIn = ({ freePrefix }: Outline): string => `${freePrefix}d`;
export const metaStandIn = ({ freePrefix }: Outline): string => `${freePrefix}m`;

export function withStandIns(code: string, outline: Outline): string {
  function swap(start: number, end: number, name: string): Edit {
    return { start, end, text: sameShape(code.slice(start, end), name) };
  }
  const calls = outline.importCalls.map((start) =>
    swap(start, start + 'import'.length, importStandIn(outline)),
  );
  const metas = outline.importMetas.map(([start, end]) => swap(start, end, metaStandIn(outline)));
  return applyEdits(code, inOrder([...calls, ...metas]));
}
