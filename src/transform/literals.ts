// Paths, specifiers and names go into generated code only as these literals, and so stay text.

const { stringify } = JSON;

/** A line separator, the start of `</script>`, or the mark of a comment such as `//# sourceURL`. */
const MEANINGFUL_IN_A_STRING = /[\u2028\u2029<]|(?<=\/[/*])[#@]/g;

export function asEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

const madeInert = (quoted: string): string => quoted.replace(MEANINGFUL_IN_A_STRING, asEscape);

export const literal = (text: string): string => madeInert(stringify(text));

/** A literal of a value's JSON. In single quotes it needs few escapes, and is quick to scan. */
export function jsonLiteral(value: unknown): string {
  const escaped = stringify(value).replace(/[\\']/g, '\\$&');
  return madeInert(`'${escaped}'`);
}
