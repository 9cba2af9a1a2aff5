// How a script differs from the text that it was made from. The script carries this itself, as the
// name of a function that nothing calls, so V8's figures bring it along from whichever thread.
import type { Edit } from '../../transform/types';

export interface Layout {
  /** By how much the script is longer than the file's shared instance. */
  surplus: number;
  /** Each edit that changed a length, at its offset in the original. */
  shifts: { start: number; removed: number; added: number }[];
  /** The start and end of each class whose static initialiser is ours alone. */
  addedStatics: number[];
  /** The tail keeps its place and length, as it does in a file where nothing moved. */
  tail: { start: number; length: number };
}

const MARK = '$expropriate_';

export function layoutOf(edits: Edit[], surplus: number): Layout {
  const tail = edits.at(-1)!;
  const shifts = edits
    .slice(0, -1)
    .map(({ start, end, text }) => ({ start, removed: end - start, added: text.length }));
  return {
    surplus,
    addedStatics: edits.flatMap(({ givesStaticTo }) => givesStaticTo ?? []),
    shifts: shifts.filter(({ removed, added }) => removed !== added),
    tail: { start: tail.start, length: tail.text.length },
  };
}

export function layoutCode({ surplus, tail, shifts, addedStatics }: Layout): string {
  const numbers = [
    surplus,
    tail.start,
    tail.length,
    addedStatics.length,
    ...addedStatics,
    ...shifts.flatMap(({ start, removed, added }) => [start, removed, added]),
  ];
  return `\nfunction ${MARK}${numbers.join('_')}(){}`;
}

export function layoutIn(functionName: string): Layout | undefined {
  if (!functionName.startsWith(MARK)) return undefined;
  const [surplus, start, length, count, ...rest] = functionName
    .slice(MARK.length)
    .split('_')
    .map(Number);
  const addedStatics = rest.splice(0, count);
  const shifts = Array.from({ length: rest.length / 3 }, (_, n) => ({
    start: rest[n * 3],
    removed: rest[n * 3 + 1],
    added: rest[n * 3 + 2],
  }));
  return { surplus, tail: { start, length }, shifts, addedStatics };
}

/** Gives the offset in the original for one in the script. Inside generated text, that is its edge. */
export function offsetMapper({ shifts }: Layout): (offset: number, isEnd?: boolean) => number {
  let growth = 0;
  const placed = shifts.map((shift) => {
    const at = shift.start + growth;
    growth += shift.added - shift.removed;
    return { ...shift, at };
  });
  return (offset, isEnd) => {
    let [low, high] = [0, placed.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (placed[middle].at < offset) low = middle + 1;
      else high = middle;
    }
    if (low === 0) return offset;
    const { start, removed, added, at } = placed[low - 1];
    return offset >= at + added
      ? start + removed + offset - at - added
      : start + (isEnd ? removed : 0);
  };
}
