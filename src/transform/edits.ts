import type MagicString from 'magic-string';
import type { Edit, SourceMapData } from './types';

export interface Edited {
  code: string;
  map?: SourceMapData;
}

const keepsOffsets = ({ start, end, text }: Edit): boolean => text.length === end - start;

/** Makes the edits and puts the tail at `tailAt`. A map comes with it if any character moved. */
export function applyEdits(
  code: string,
  edits: Edit[],
  tail: string,
  tailAt: number,
  moves = false,
): Edited {
  if (edits.length === 0) return { code: code.slice(0, tailAt) + tail + code.slice(tailAt) };
  const Editor = require('magic-string') as typeof MagicString;
  const editor = new Editor(code);
  // In order of position, each edit splits the piece that the last one left, at no search.
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    if (start === end) editor.appendLeft(start, text);
    else editor.update(start, end, text);
  }
  editor.appendLeft(tailAt, tail);
  if (!moves && edits.every(keepsOffsets)) return { code: editor.toString() };
  const { names, mappings } = editor.generateMap({ hires: 'boundary' });
  return { code: editor.toString(), map: { version: 3, sources: [''], names, mappings } };
}
