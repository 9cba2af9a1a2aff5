// The same-length edits that let a copy have its own `import()` and the original's `import.meta`.
import { applyEdits, inOrder } from '../../transform/emit/edits';
import { sameShape } from '../../transform/text';
import type { Edit, Outline } from '../../transform/types';
import { quietly } from '../../pipeline/isolation';
import { NodeModule } from '../node-module';

export const importStandIn = ({ freePrefix }: Outline): string => `${freePrefix}d`;
export const metaStandIn = ({ freePrefix }: Outline): string => `${freePrefix}m`;

export function withStandIns(code: string, outline: Outline): string {
  const standIn = (start: number, end: number, name: string): Edit => ({
    start,
    end,
    text: sameShape(code.slice(start, end), name),
  });
  const edits = [
    ...outline.importCalls.map((start) =>
      standIn(start, start + 'import'.length, importStandIn(outline)),
    ),
    ...outline.importMetas.map(([start, end]) => standIn(start, end, metaStandIn(outline))),
  ];
  return applyEdits(code, inOrder(edits));
}

export function assertCanStripTypes(): void {
  if (!('stripTypeScriptTypes' in NodeModule)) {
    throw new Error(
      'this Node runs TypeScript but cannot strip it for a copy. Use Node 22.13 or later, or tsx.',
    );
  }
}

/**
 * Strips types as Node does for the shared instance. `ending` is the `sourceURL` that Node adds
 * there, which for a copy would name the wrong URL and have the wrong length.
 */
export function stripTypes(code: string, sourceUrl: string): { code: string; ending: string } {
  const mode = process.features.typescript === 'transform' ? 'transform' : 'strip';
  const stripped = quietly(() =>
    NodeModule.stripTypeScriptTypes(code, { mode, sourceUrl, sourceMap: mode === 'transform' }),
  );
  const end = mode === 'strip' ? stripped.lastIndexOf('\n\n//# sourceURL=') : stripped.length;
  return { code: stripped.slice(0, end), ending: stripped.slice(end) };
}
