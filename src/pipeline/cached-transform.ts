// Runs the pure transform with the project's options and the source on disk, unless the cache has
// the result.
import type { TransformInput, TransformResult } from '../transform/types';
import { encodeEntry, type Entry } from './cache/entries';
import { contentOf, findEntry, resultOf, slotFor, type Request } from './cache/look-up';
import { packagesFor, withTransform } from './lazy-transform';
import { sourceOfBuild, sourceOnDisk } from './original-source';
import type { Project } from './project';
import type { FileResult } from './host';

/** For a result that is not worth keeping, with all that the transform gives. */
export function transformAfresh(
  project: Project,
  request: Request & Pick<TransformInput, 'laterText'>,
): TransformResult {
  const { file, code } = request;
  const rules = project.rulesFor(file);
  return withTransform(({ addAccessors }) => {
    const source = sourceOnDisk(file, code) ?? sourceOfBuild(file, code);
    return addAccessors({ ...request, ...rules, source, findPackage: packagesFor(file) });
  });
}

function runTransform(input: TransformInput): Entry {
  return withTransform(({ addAccessors }) => {
    const built = input.source ? undefined : sourceOfBuild(input.file, input.code);
    const source = built ?? input.source;
    const made = addAccessors({ ...input, source, findPackage: packagesFor(input.file) });
    if (made.skipped !== undefined) return { result: made, built };

    const { edits, map, anchor, bodyEnd, warnings, bindings, format, outline, lacksParser } = made;
    const hasStars = Boolean(outline?.stars.length);
    const published = bindings.flatMap(({ publishAs }) => publishAs ?? []);
    const result = {
      edits,
      apart: made.apart,
      map,
      anchor,
      bodyEnd,
      warnings,
      published,
      format,
      hasStars,
      lacksParser,
    };
    return { result, built, outline: outline && (() => outline) };
  });
}

function entryFor(project: Project, request: Request): Entry {
  const slot = slotFor(project, request);
  const cached = findEntry(slot, request);
  if (cached) return cached;

  const source = sourceOnDisk(request.file, request.code);
  const entry = runTransform({ source, ...request, ...project.rulesFor(request.file) });
  // The project may yet install a parser that reads the file, so a failure is not kept.
  const { result } = entry;
  const hasFailed = result.skipped === undefined ? result.lacksParser : result.unparsable;
  if (!hasFailed) slot?.write(contentOf(request, source), encodeEntry(entry));
  return entry;
}

export const transformCached = (project: Project, request: Request): FileResult =>
  resultOf(entryFor(project, request), request.code);
