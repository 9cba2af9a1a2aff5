// What the text alone suggests, for the cases in which a framework's parser cannot be asked.
import type { Script, Scripts, Span } from './types';

interface Element extends Span {
  attributes: string;
}

const ATTRIBUTES = String.raw`(?:\s(?:"[^"]*"|'[^']*'|[^>"'])*)?`;

/** The contents of what looks like an element with one of these names, outside comments. */
export function elementsNamed(names: string[], text: string): Element[] {
  const opening = `(?<opening><(?<name>${names.join('|')})(?<attributes>${ATTRIBUTES})>)`;
  const element = String.raw`${opening}(?<contents>[^]*?)</\k<name>\s*>`;
  // A comment is matched too, so that no element inside it is.
  const commentOrElement = new RegExp(`<!--[^]*?-->|${element}`, 'g');

  return [...text.matchAll(commentOrElement)].flatMap(({ groups, index }) => {
    if (groups?.opening === undefined) return [];
    const start = index + groups.opening.length;
    return { attributes: groups.attributes, start, end: start + groups.contents.length };
  });
}

export const langIn = (attributes: string): string | undefined =>
  /\slang\s*=\s*["']?(\w+)/.exec(attributes)?.[1];

const asScript = ({ attributes, start, end }: Element): Script => ({
  lang: langIn(attributes),
  start,
  end,
});

/**
 * For the command, where the framework is not installed. It takes the scripts that start a line or
 * follow a tag, and gives nothing if that leaves any doubt.
 */
export function likelyScripts(text: string, isVue: boolean): Scripts | undefined {
  // Any other opening tag is spoilt first, so that it cannot swallow the script after it.
  const spoilt = text.replace(/(?<=[^\s>][ \t]*)<script/g, ' script');
  const scripts = elementsNamed(['script'], spoilt).filter(
    ({ attributes }) => !/\s(?:src=|type=["']?[\w/+]*json)/.test(attributes),
  );
  const runsOnce = ({ attributes }: Element): boolean =>
    isVue ? !/\ssetup\b/.test(attributes) : /\s(?:module\b|context=["']?module)/.test(attributes);
  const once = scripts.filter(runsOnce).map(asScript);
  const instance = scripts.filter((each) => !runsOnce(each)).map(asScript);

  const mayHaveMissedOne = scripts.length === 0 && spoilt !== text;
  if (mayHaveMissedOne || once.length > 1 || instance.length > 1) return undefined;
  return { once: once[0], instance: instance[0] };
}
