const { stringify } = JSON;

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

export const hasLineBreak = (text: string): boolean => text.search(LINE_BREAK) >= 0;

export const lineBreaksIn = (text: string): string => text.match(LINE_BREAK)?.join('') ?? '';

export const splitLines = (text: string): string[] => text.split(LINE_BREAK);

/** Spaces in place of everything but the line breaks. */
export const blanked = (text: string): string => text.replace(/[^\n\r\u2028\u2029]/g, ' ');

/** `replacement`, padded to take up the offsets and lines that `original` did. */
export const sameShape = (original: string, replacement: string): string =>
  hasLineBreak(original)
    ? (replacement + lineBreaksIn(original)).padEnd(original.length)
    : replacement.padEnd(original.length);

/** Gives the line, from 1, of an offset. The text is scanned once, on first use. */
export function lineFinder(text: string): (offset: number) => number {
  let breaks: number[] | undefined;
  return (offset) => {
    breaks ??= Array.from(text.matchAll(LINE_BREAK), (match) => match.index);
    let [low, high] = [0, breaks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (breaks[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

const escaped = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

const inert = (quoted: string): string =>
  quoted.replace(/[\u2028\u2029<]|(?<=\/[/*])[#@]/g, escaped);

/** A string literal for generated code. Nothing in it reads as a comment, a tag or a line break. */
export const literal = (text: string): string => inert(stringify(text));

/** Such a literal of a value's JSON. In single quotes it needs few escapes, and is quick to scan. */
export const jsonLiteral = (value: unknown): string =>
  inert(`'${stringify(value).replace(/[\\']/g, '\\$&')}'`);

/** The text with `\u0061` and `\u{61}` spelt out, for finding names however they are written. */
export const unescaped = (code: string): string =>
  code.replace(/\\u(?:([\da-f]{4})|\{0*([\da-f]{1,4})\})/gi, (_, plain?: string, braced?: string) =>
    String.fromCharCode(parseInt((plain ?? braced)!, 16)),
  );

/** A short prefix that occurs nowhere in the code, so that no generated name can collide. */
export function freePrefix(code: string): string {
  const text = unescaped(code);
  for (let attempt = 0; ; attempt++) {
    const prefix = `$e${attempt.toString(36)}`;
    if (!text.includes(prefix)) return prefix;
  }
}
