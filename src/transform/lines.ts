// Line breaks, which an edit must keep for stack traces and coverage to stay true.

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

export const hasLineBreak = (text: string): boolean => text.search(LINE_BREAK) >= 0;

export const lineBreaksIn = (text: string): string => text.match(LINE_BREAK)?.join('') ?? '';

export const splitLines = (text: string): string[] => text.split(LINE_BREAK);

/** Spaces in place of everything but the line breaks. */
export const blanked = (text: string): string => text.replace(/[^\n\r\u2028\u2029]/g, ' ');

/** `replacement`, padded to take up the offsets and lines that `original` did. */
export const sameShape = (original: string, replacement: string): string =>
  (replacement + lineBreaksIn(original)).padEnd(original.length);

/** How many of some sorted offsets lie before `offset`. */
export function countBefore(sorted: number[], offset: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Gives the line, from 1, of an offset. The text is scanned once, on first use. */
export function lineFinder(text: string): (offset: number) => number {
  let breaks: number[] | undefined;
  return (offset) => {
    breaks ??= Array.from(text.matchAll(LINE_BREAK), (match) => match.index);
    return countBefore(breaks, offset) + 1;
  };
}
