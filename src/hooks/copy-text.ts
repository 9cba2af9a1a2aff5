// The same-length edits that let a copy have its own `import()` and the original's `import.meta`.
import { sameShape } from '../transform/text';
import type { Outline } from '../transform/types';
import { quietly } from './isolation';
import { NodeModule } from './node-module';

export const importStandIn = ({ freePrefix }: Outline): string => `${freePrefix}d`;
export const metaStandIn = ({ freePrefix }: Outline): string => `${freePrefix}m`;

export function withStandIns(code: string, outline: Outline): string {
  const spans = [
    ...outline.importCalls.map(
      (start) => [start, start + 'import'.length, importStandIn(outline)] as const,
    ),
    ...outline.importMetas.map(([start, end]) => [start, end, metaStandIn(outline)] as const),
  ].sort((a, b) => a[0] - b[0]);
  let text = '';
  let done = 0;
  for (const [start, end, name] of spans) {
    text += code.slice(done, start) + sameShape(code.slice(start, end), name);
    done = end;
  }
  return text + code.slice(done);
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
