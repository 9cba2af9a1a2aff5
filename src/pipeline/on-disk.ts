// Looks at a file on disk before it is loaded, for what other modules must know of it.
import { readText, readTextOrEmpty } from '../config/files';
import { dialectOf } from '../transform/dialect';
import type { Outline } from '../transform/types';
import { readGlobals, readImportedNames, readOutline } from './lazy-transform';
import { transformCached } from './cached-transform';
import type { ModuleCode } from './host';
import { mayPublish } from './known-result';
import type { Project } from './project';

const asModule = (file: string, code: string): ModuleCode => ({
  file,
  code,
  dialect: dialectOf(file),
});

/** Keeps each file's answer for as long as its text stays the same. */
function remembering<T>(read: (module: ModuleCode) => T): (file: string, text: string) => T {
  const answers = new Map<string, { text: string; answer: T }>();
  return (file, text) => {
    const known = answers.get(file);
    if (known?.text === text) return known.answer;

    const answer = read(asModule(file, text));
    answers.set(file, { text, answer });
    return answer;
  };
}

const rememberedOutline = remembering(readOutline);

export const globalsOnDisk = remembering(readGlobals);

export function outlineOnDisk(file: string, text = readText(file)): Outline | undefined {
  return text === undefined ? undefined : rememberedOutline(file, text);
}

/** The names that a file will publish. */
export function publishedBy(project: Project, file: string, text: string): string[] {
  if (!mayPublish(project, file, text)) return [];
  try {
    const result = transformCached(project, asModule(file, text));
    return result.skipped === undefined ? result.published : [];
  } catch {
    // The file's own turn will meet the same failure, and report it.
    return [];
  }
}

/** What to ask a Proxy for, which cannot list its names. */
export const namesNeededFrom = (specifier: string, importer: string): string[] =>
  readImportedNames(asModule(importer, readTextOrEmpty(importer)), specifier);
