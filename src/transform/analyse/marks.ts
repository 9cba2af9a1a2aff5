import type { Comment } from 'acorn';
import { hasLineBreak, splitLines } from '../lines';
import { ANY_MARK, mayHaveMarks } from '../may-have-marks';

export interface Tag {
  /** False for `@expropriate false`. */
  opens: boolean;
  position: number;
  /** The offset of the token that it stands before. Absent when it trails a line of code. */
  site?: number;
}

export interface Marks {
  all: boolean;
  none: boolean;
  intrusive: boolean;
  tags: Tag[];
  unknown: { word: string; position: number }[];
}

const AT_LINE_START = /^[\s*/!]*@(expropriate|test-export)(?=[\s:*]|$)(.*)/;
const IN_JSDOC = /(?:^|[\s*])@(expropriate|test-export)(?=[\s:*]|$)(.*)/;
const PHRASE = /^[\s*]*export for test(?:ing)?[\s*]*$/;
/** A remark, or the next JSDoc tag, ends the words of a mark. */
const END_OF_WORDS = /(?:^|\s)(?:[-\u2013\u2014]+(?:\s|$)|@)/;

/** The marks of a file that has several scripts. */
export const joinMarks = (parts: Marks[]): Marks => ({
  all: parts.some(({ all }) => all),
  none: parts.some(({ none }) => none),
  intrusive: parts.some(({ intrusive }) => intrusive),
  tags: parts.flatMap(({ tags }) => tags),
  unknown: parts.flatMap(({ unknown }) => unknown),
});

export const noMarks = (): Marks => joinMarks([]);

/** The words of each mark in a comment. A bare tag reads as `true`. */
function wordsOfMarks({ type, value }: Comment): string[] {
  if (PHRASE.test(value)) return ['true'];
  const pattern = type === 'Block' && value.startsWith('*') ? IN_JSDOC : AT_LINE_START;
  return splitLines(value).flatMap((line) => {
    const [, name, rest] = pattern.exec(line) ?? [];
    if (name === undefined) return [];
    const words = name === 'expropriate' && rest.split(END_OF_WORDS)[0].match(/[^\s:,*]+/g);
    return words || ['true'];
  });
}

function siteOf(text: string, comments: Comment[], index: number): number | undefined {
  const token = /\S|$/g;
  let site = comments[index].end;
  for (let next = index + 1; ; next++) {
    token.lastIndex = site;
    site = token.exec(text)!.index;
    if (comments[next]?.start !== site) break;
    site = comments[next].end;
  }
  let before = comments[index].start;
  for (let previous = index - 1; ; previous--) {
    while (before > 0 && /[^\S\n\r\u2028\u2029]/.test(text[before - 1])) before--;
    if (comments[previous]?.end !== before) break;
    before = comments[previous].start;
  }
  const trailsCode = before > 0 && !hasLineBreak(text[before - 1]);
  return trailsCode && hasLineBreak(text.slice(comments[index].end, site)) ? undefined : site;
}

export function readMarks(text: string, comments: Comment[]): Marks {
  const marks = noMarks();
  comments.forEach((comment, index) => {
    if (!mayHaveMarks(comment.value)) return;
    const position = comment.start + 2 + comment.value.search(ANY_MARK);
    for (const word of wordsOfMarks(comment)) {
      if (word === 'all' || word === 'none' || word === 'intrusive') marks[word] = true;
      else if (word === 'true' || word === 'false') {
        marks.tags.push({ opens: word === 'true', position, site: siteOf(text, comments, index) });
      } else {
        // The rest is likely a sentence, in which "all" or "none" is not meant as a mark.
        marks.unknown.push({ word, position });
        break;
      }
    }
  });
  return marks;
}
