import type MagicString from 'magic-string';
import type { Edit, SourceMapData } from '../types';
import { slice } from '../../shared/captured';

/** Makes edits that are in order. It may run under a test's stubs. */
export function applyEdits(code: string, edits: Edit[]): string {
  let result = '';
  let done = 0;
  for (let index = 0; index < edits.length; index++) {
    const { start, end, text } = edits[index];
    result += slice(code, done, start) + text;
    done = end;
  }
  return result + slice(code, done);
}

/** By position. At one offset, insertions come first and keep their order. */
export const inOrder = (edits: Edit[]): Edit[] =>
  edits.toSorted((a, b) => a.start - b.start || a.end - b.end);

/** The map from the edited code to `code`. */
export function mapOfEdits(code: string, edits: Edit[]): SourceMapData {
  const Editor = require('magic-string') as typeof MagicString;
  const editor = new Editor(code);
  for (const { start, end, text } of edits) {
    if (start === end) editor.appendLeft(start, text);
    else editor.update(start, end, text);
  }
  const { names, mappings } = editor.generateMap({ hires: 'boundary' });
  return { version: 3, sources: [''], names, mappings };
}

export const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });
