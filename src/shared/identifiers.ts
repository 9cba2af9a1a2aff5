// Not literals: V8 would load Unicode's tables for them at every start, used or not.
const PART = '[\\p{ID_Continue}$]';

/** The source of a pattern, for the flag `u`. Reserved words match too. */
export const IDENTIFIER = `[\\p{ID_Start}$_]${PART}*`;

export const isIdentifier = (text: string): boolean =>
  new RegExp(`^${IDENTIFIER}$`, 'u').test(text);

/** Each run of characters that an identifier can hold. */
export const wordsIn = (text: string): string[] =>
  Array.from(text.matchAll(new RegExp(`${PART}+`, 'gu')), ([word]) => word);
