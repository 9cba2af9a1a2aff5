// The files that Vitest leaves to Node, which are mostly installed packages.
import { readTextOrEmpty } from '../../../../config/files';
import { readOutline } from '../../../../pipeline/lazy-transform';
import { formatOf } from '../../../../pipeline/formats';
import { applyEdits } from '../../../../transform/emit/edits';
import type { Outline } from '../../../../transform/types';
import type { RunnersDescription } from '../../../vm/runner';

const LEFT_TO_NODE =
  "Vitest leaves it to Node, where no plugin sees it. Add it to server.deps.inline in Vitest's config.";

const known = new Map<string, { code: string; outline: Outline | undefined }>();

function read(file: string): { code: string; outline: Outline | undefined } {
  const code = readTextOrEmpty(file);
  const earlier = known.get(file);
  if (earlier?.code === code) return earlier;

  const made = { code, outline: readOutline({ file, code, format: formatOf(file) }) };
  known.set(file, made);
  return made;
}

export function describeExternal(file: string): RunnersDescription {
  const { outline } = read(file);
  const kind = outline?.format ?? formatOf(file) ?? 'commonjs';
  return { kind, outline, published: [], skipped: LEFT_TO_NODE, isExternal: true };
}

/** The text of CommonJS, with `import()` as Vite would write it. It gives nothing for an ES module. */
export function commonJsCodeOf(file: string): string | undefined {
  if (describeExternal(file).kind !== 'commonjs') return undefined;
  const { code, outline } = read(file);
  const edits = (outline?.importCalls ?? []).map((start) => ({
    start,
    end: start + 'import'.length,
    text: '__vite_ssr_dynamic_import__',
  }));
  return applyEdits(code, edits);
}
