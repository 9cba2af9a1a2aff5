export const ANY_MARK = /@expropriate|@test-export|export for test/;

/** A quick test that spares hosts a parse: false means that the text has no mark. */
export const mayHaveMarks = (text: string): boolean => ANY_MARK.test(text);
