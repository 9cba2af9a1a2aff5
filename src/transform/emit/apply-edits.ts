import { slice } from '../../shared/captured';
import type { Edit } from '../types';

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
