// The result of one transform as text: `JSON <tab> outline <tab> tail`. The last two are long. So the
// outline is parsed only on request, and the tail never.
import { once } from '../../once';
import type { Edit, Outline, Skipped, TransformInput } from '../../transform/types';
import type { Ready } from '../results';

/** It holds the edits, and not the code that they make. */
export interface Entry {
  result: Skipped | Omit<Ready, 'code' | 'outline'>;
  /** For a built file: the source that its map led to. */
  built?: TransformInput['source'];
  outline?: () => Outline;
}

const { parse, stringify } = JSON;

/** The last edit of a file is its tail. */
const tailOf = (edits: Edit[]): Edit => edits[edits.length - 1];

export function encodeEntry({ result, built, outline }: Entry): string {
  if (result.skipped !== undefined) return `${stringify({ result, built })}\t\t`;

  const tail = tailOf(result.edits);
  const edits = result.edits.with(-1, { ...tail, text: '' });
  const head = stringify({ result: { ...result, edits }, built });
  const outlineText = outline ? stringify(outline()) : '';
  return `${head}\t${outlineText}\t${tail.text}`;
}

export function decodeEntry(text: string): Entry {
  const headEnd = text.indexOf('\t');
  const outlineEnd = text.indexOf('\t', headEnd + 1);
  const { result, built } = parse(text.slice(0, headEnd)) as Entry;
  if (result.skipped !== undefined) return { result, built };

  tailOf(result.edits).text = text.slice(outlineEnd + 1);
  const outlineText = text.slice(headEnd + 1, outlineEnd);
  const outline = outlineText ? once((): Outline => parse(outlineText)) : undefined;
  return { result, built, outline };
}
