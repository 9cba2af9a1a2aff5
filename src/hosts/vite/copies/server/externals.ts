// The files that Vitest leaves to Node, which are mostly installed packages.
import { readTextOrEmpty } from '../../../../config/files';
import { readOutline } from '../../../../pipeline/lazy-transform';
import { formatOf } from '../../../../pipeline/formats';
import type { Outline } from '../../../../transform/types';
import type { RunnersDescription } from '../../../vm/runner';

const LEFT_TO_NODE =
  "Vitest leaves it to Node, where no plugin sees it. Add it to server.deps.inline in Vitest's config.";

const known = new Map<string, { code: string; outline: Outline | undefined }>();

function outlineOf(file: string): Outline | undefined {
  const code = readTextOrEmpty(file);
  const earlier = known.get(file);
  if (earlier?.code === code) return earlier.outline;

  const outline = readOutline({ file, code, format: formatOf(file) });
  known.set(file, { code, outline });
  return outline;
}

export function describeExternal(file: string): RunnersDescription {
  const outline = outlineOf(file);
  const kind = outline?.format ?? formatOf(file) ?? 'commonjs';
  return { kind, outline, published: [], skipped: LEFT_TO_NODE, isExternal: true };
}
