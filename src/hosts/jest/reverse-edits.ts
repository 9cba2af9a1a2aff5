// Jest keeps only the final text of a file. A copy needs the text that our transform was given, and
// compiling again would be slow. So the tail ends with a comment that says how to undo our edits.
import { applyEdits } from '../../transform/emit/edits';
import { asEscape } from '../../transform/literals';
import type { Edit } from '../../transform/types';

const OPENING = '/*expropriate-undo';
const CLOSING = '*/';

type Undo = [start: number, end: number, text: string];

export function withReverseEdits(code: string, input: string, edits: Edit[]): string {
  let added = 0;
  const undos = edits.map(({ start, end, text }): Undo => {
    const moved = start + added;
    added += text.length - (end - start);
    return [moved, moved + text.length, input.slice(start, end)];
  });

  // The comment must not end early, and must not end a line.
  const data = JSON.stringify(undos).replace(/[/\u2028\u2029]/g, asEscape);
  const [, endOfTail] = undos[undos.length - 1];
  return code.slice(0, endOfTail) + OPENING + data + CLOSING + code.slice(endOfTail);
}

/** It gives nothing for a text that we did not change, or that something has changed since. */
export function textBeforeEdits(code: string): string | undefined {
  const opening = code.lastIndexOf(`${OPENING}[[`);
  if (opening < 0) return undefined;
  const closing = code.indexOf(CLOSING, opening);
  const undos = JSON.parse(code.slice(opening + OPENING.length, closing)) as Undo[];

  const [, endOfTail] = undos[undos.length - 1];
  if (endOfTail !== opening) return undefined;
  const edits = undos.map(([start, end, text]) => ({ start, end, text }));
  return applyEdits(code.slice(0, opening), edits);
}
