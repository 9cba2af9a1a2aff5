// The result of one transform as text: `JSON <tab> outline <tab> facts <tab> accessor tail`. All but
// the first are long. So the outline is parsed only on request, and the others never.
import { indexOf, slice } from '../../shared/captured';
import { once } from '../../shared/once';
import type { Edit, Outline, Skipped, TransformInput } from '../../transform/types';
import type { Ready } from '../host';

/** It holds the edits, and not the code that they make. */
export interface Entry {
  result: Skipped | Omit<Ready, 'code' | 'outline'>;
  /** For a built file: the source that its map led to. */
  built?: TransformInput['source'];
  outline?: () => Outline;
}

interface Head extends Omit<Entry, 'outline'> {
  accessorLength: number;
}

const { parse, stringify } = JSON;

/** The last edit of a file is its tail. */
const tailOf = (edits: Edit[]): Edit => edits[edits.length - 1];

export function encodeEntry({ result, built, outline }: Entry): string {
  if (result.skipped !== undefined) return `${stringify({ result, built })}\t`;

  const tail = tailOf(result.edits);
  const edits = result.edits.with(-1, { ...tail, text: '' });
  const { facts = '', accessor = '' } = result.apart ?? {};
  const apart = result.apart && { ...result.apart, facts: '', accessor: '' };
  const head: Head = {
    result: { ...result, edits, apart },
    built,
    accessorLength: accessor.length,
  };
  const outlineText = outline ? stringify(outline()) : '';
  return `${stringify(head)}\t${outlineText}\t${facts}\t${accessor}${tail.text}`;
}

/** It may run under a test's stubs. */
export function decodeEntry(text: string): Entry {
  const headEnd = indexOf(text, '\t');
  const { result, built, accessorLength } = parse(slice(text, 0, headEnd)) as Head;
  if (result.skipped !== undefined) return { result, built };

  const outlineEnd = indexOf(text, '\t', headEnd + 1);
  const factsEnd = indexOf(text, '\t', outlineEnd + 1);
  const tailStart = factsEnd + 1 + accessorLength;
  tailOf(result.edits).text = slice(text, tailStart);
  if (result.apart) {
    result.apart.facts = slice(text, outlineEnd + 1, factsEnd);
    result.apart.accessor = slice(text, factsEnd + 1, tailStart);
  }

  const outlineText = slice(text, headEnd + 1, outlineEnd);
  const outline = outlineText ? once((): Outline => parse(outlineText)) : undefined;
  return { result, built, outline };
}
