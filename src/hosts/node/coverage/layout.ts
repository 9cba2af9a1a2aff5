// How a script differs from the text that it was made from. The script carries this itself, as the
// name of a function that nothing calls, so V8's figures bring it along from whichever thread.
import type { Ready } from '../../../pipeline/host';
import { countBefore } from '../../../transform/lines';

export interface Layout {
  /** By how much the script is longer than the file's shared instance. */
  surplus: number;
  /** Each edit that changed a length, at its offset in the original. */
  shifts: { start: number; removed: number; added: number }[];
  /** The start and end of each class whose static initialiser is ours alone. */
  addedStatics: number[];
  tailStart: number;
  /** A top-level block that starts here or later is owed to the tail. */
  bodyEnd: number;
}

const MARK = '$expropriate_';

export function layoutOf({ edits, bodyEnd }: Ready, surplus: number): Layout {
  const tail = edits[edits.length - 1];
  const shifts = edits
    .slice(0, -1)
    .map(({ start, end, text }) => ({ start, removed: end - start, added: text.length }));
  return {
    surplus,
    addedStatics: edits.flatMap(({ givesStaticTo }) => givesStaticTo ?? []),
    shifts: shifts.filter(({ removed, added }) => removed !== added),
    tailStart: tail.start,
    bodyEnd: bodyEnd ?? tail.start,
  };
}

export function layoutCode({ surplus, tailStart, bodyEnd, shifts, addedStatics }: Layout): string {
  const numbers = [
    surplus,
    tailStart,
    bodyEnd,
    addedStatics.length,
    ...addedStatics,
    ...shifts.flatMap(({ start, removed, added }) => [start, removed, added]),
  ];
  return `\nfunction ${MARK}${numbers.join('_')}(){}`;
}

export function layoutIn(functionName: string): Layout | undefined {
  if (!functionName.startsWith(MARK)) return undefined;
  const numbers = functionName.slice(MARK.length).split('_').map(Number);

  // They are taken off the front, in the order in which `layoutCode` wrote them.
  const [surplus, tailStart, bodyEnd, staticsLength] = numbers.splice(0, 4);
  const addedStatics = numbers.splice(0, staticsLength);
  const shifts = Array.from({ length: numbers.length / 3 }, (_, n) => ({
    start: numbers[n * 3],
    removed: numbers[n * 3 + 1],
    added: numbers[n * 3 + 2],
  }));
  return { surplus, tailStart, bodyEnd, shifts, addedStatics };
}

/** Each gives the offset in the original for one in the script. Inside generated text, that is its edge. */
interface OffsetMapper {
  start(offset: number): number;
  end(offset: number): number;
}

export function offsetMapper({ shifts }: Layout): OffsetMapper {
  const startsInScript: number[] = [];
  let growth = 0;
  for (const { start, removed, added } of shifts) {
    startsInScript.push(start + growth);
    growth += added - removed;
  }

  function original(offset: number, edge: keyof OffsetMapper): number {
    const last = countBefore(startsInScript, offset) - 1;
    if (last < 0) return offset;

    const { start, removed, added } = shifts[last];
    const beyond = offset - (startsInScript[last] + added);
    if (beyond >= 0) return start + removed + beyond;
    return edge === 'end' ? start + removed : start;
  }

  return { start: (offset) => original(offset, 'start'), end: (offset) => original(offset, 'end') };
}
