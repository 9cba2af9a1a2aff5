// Looks at a file on disk before it is loaded, for what other modules must know of it.
import { readText } from '../config/files';
import { dialectOf } from '../transform/dialect';
import { mayHaveMarks } from '../transform/analyse/marks';
import type { Outline } from '../transform/types';
import { namesImportedBy, outlineOnly, transformWithCache, type Request } from './with-cache';
import type { Project } from './project';
import { sourceOfBuild } from './sources';

const request = (file: string, code: string): Request => ({ file, code, dialect: dialectOf(file) });

export const countStars = (code: string): number =>
  code.match(/\bexport\s*(?:\/\*[^]*?\*\/\s*)*\*/g)?.length ?? 0;

/** The names that a file will publish. Most files are ruled out without a parse. */
export function publishedBy(project: Project, file: string, text = readText(file)): string[] {
  if (text === undefined || project.whyExcluded(file)) return [];
  const isMarked = (): boolean =>
    mayHaveMarks(text) || mayHaveMarks(sourceOfBuild(file, text)?.text ?? '');
  if (project.options.unmarked !== 'all' && !isMarked()) return [];
  try {
    const cached = transformWithCache(project, request(file, text));
    return cached.skipped === undefined ? cached.published : [];
  } catch {
    // The file's own turn will meet the same failure, and report it.
    return [];
  }
}

const outlines = new Map<string, { text: string; outline: Outline | undefined }>();

export function outlineOnDisk(file: string, text = readText(file)): Outline | undefined {
  if (text === undefined) return undefined;
  if (outlines.get(file)?.text !== text) {
    outlines.set(file, { text, outline: outlineOnly(request(file, text)) });
  }
  return outlines.get(file)!.outline;
}

/** What to ask a Proxy for, which cannot list its names. */
export const namesNeededFrom = (specifier: string, importer: string): string[] =>
  namesImportedBy(request(importer, readText(importer) ?? ''), specifier);
