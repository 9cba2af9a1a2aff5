// Runs the pure transform with the project's options and the source on disk, unless the cache has
// the result.
import { BUILD_ID } from '../build';
import { applyEdits } from '../transform/emit/edits';
import type { Outline, TransformInput, TransformResult } from '../transform/types';
import { decodeEntry, encodeEntry, type Entry } from './cache/entries';
import { openCache, type Cache, type Slot } from './cache/packs';
import type { HostModule } from './host';
import { withTransform } from './load-transform';
import { sourceOfBuild, sourceOnDisk } from './original-source';
import type { Project } from './project';
import { packagesFor } from './project-packages';
import type { FileResult } from './results';

type Request = HostModule & Pick<TransformInput, 'starExports'>;

const { stringify } = JSON;
const caches = new WeakMap<Project, Cache | undefined>();

/** The place in the cache for this file, as transformed in just this way. */
function slotFor(project: Project, request: Request, rules: object): Slot | undefined {
  if (!caches.has(project)) caches.set(project, openCache(project, BUILD_ID));
  const cache = caches.get(project);
  if (!cache) return undefined;

  // An entry that has an outline serves a request that wants none, too.
  const shaping = {
    ...request,
    code: undefined,
    looksUnchanged: undefined,
    wantsOutline: undefined,
  };
  return cache(request.file, stringify([shaping, rules]));
}

/** Where no loader has changed the code, the result also depends on what its map leads to, if anything. */
function isBuiltFromSameSource({ built }: Entry, { file, code }: Request): boolean {
  const source = sourceOfBuild(file, code);
  return built?.file === source?.file && built?.text === source?.text;
}

function lookUp(slot: Slot | undefined, content: string[], request: Request): Entry | undefined {
  const stored = slot?.read(content);
  if (stored === undefined) return undefined;

  const entry = decodeEntry(stored);
  const lacksOutline = request.wantsOutline && entry.result.skipped === undefined && !entry.outline;
  const isFromLoader = content.length > 1;
  const isFresh = isFromLoader || isBuiltFromSameSource(entry, request);
  return isFresh && !lacksOutline ? entry : undefined;
}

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
  const { file, code, looksUnchanged } = request;
  const rules = project.rulesFor(file);
  const slot = slotFor(project, request, rules);

  // An entry that was made from this code alone shows that no compiler stood in between.
  const ofCodeAlone = looksUnchanged ? lookUp(slot, [code], request) : undefined;
  if (ofCodeAlone) return ofCodeAlone;

  const source = sourceOnDisk(file, code);
  const content = source ? [code, source.text] : [code];
  const isKnownMiss = looksUnchanged && !source;
  const cached = isKnownMiss ? undefined : lookUp(slot, content, request);
  if (cached) return cached;

  const entry = runTransform({ source, ...request, ...rules });
  // The project may yet install a parser that reads the file, so a failure is not kept.
  const { result } = entry;
  const hasFailed = result.skipped === undefined ? result.lacksParser : result.unparsable;
  if (!hasFailed) slot?.write(content, encodeEntry(entry));
  return entry;
}

export function transformCached(project: Project, request: Request): FileResult {
  const { result, outline } = entryFor(project, request);
  if (result.skipped !== undefined) return { ...result, code: request.code };

  const code = applyEdits(request.code, result.edits);
  return { ...result, code, outline: outline as () => Outline };
}
