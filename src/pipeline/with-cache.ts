// Adds to the pure transform the project's options, the source on disk and the cache.
import { BUILD_ID } from '../build';
import { readText } from '../config/files';
import { applyEdits } from '../transform/emit/edits';
import type { Outline, Skipped, Transformed, TransformInput } from '../transform/types';
import { openCache, type Cache } from './cache';
import { privately } from './isolation';
import { once } from '../once';
import type { Project } from './project';
import { sourceOfBuild, sourceOnDisk } from './sources';

export interface Request extends Omit<
  TransformInput,
  'source' | 'unmarked' | 'prefix' | 'intrusive'
> {
  /** The code seems to come straight from disk. If the cache agrees, the file is not read again. */
  looksUnchanged?: boolean;
}

export interface Ready extends Omit<Transformed, 'bindings' | 'outline'> {
  /** It has an `export *`. */
  hasStars: boolean;
  outline(): Outline;
  published: string[];
}

export type CachedResult = Ready | Skipped;

/** What is cached: the edits and not the code, and the outline apart, since few runs need it. */
interface Entry {
  result: Skipped | Omit<Ready, 'code' | 'outline'>;
  /** For a built file: the source that its map led to, which the result depends on too. */
  built?: TransformInput['source'];
}

const { parse, stringify } = JSON;
const caches = new WeakMap<Project, Cache | undefined>();

function cacheOf(project: Project): Cache | undefined {
  if (!caches.has(project)) caches.set(project, openCache(project, BUILD_ID));
  return caches.get(project);
}

const transformer = once((): typeof import('../transform') => require('../transform'));

function run(input: TransformInput): [Entry, Outline?] {
  const built = input.source ? undefined : sourceOfBuild(input.file, input.code);
  const made = transformer().addAccessors(built ? { ...input, source: built } : input);
  if (made.skipped !== undefined) return [{ result: made, built }];
  const { edits, map, anchor, warnings, bindings, format, outline } = made;
  const hasStars = outline.stars.length > 0;
  const published = bindings.flatMap(({ publishAs }) => publishAs ?? []);
  return [
    { result: { edits, map, anchor, warnings, published, format, hasStars }, built },
    outline,
  ];
}

function revive({ result }: Entry, input: string, outline: () => Outline): CachedResult {
  if (result.skipped !== undefined) return result;
  const { edits, map, anchor, warnings, published, format, hasStars } = result;
  const code = applyEdits(input, edits);
  return { code, edits, map, anchor, warnings, published, format, hasStars, outline };
}

function fromCache(stored: string | undefined, { file, code }: Request): CachedResult | undefined {
  if (stored === undefined) return undefined;
  const tab = stored.indexOf('\t');
  const entry = parse(stored.slice(0, tab)) as Entry;
  const { built } = entry;
  const isFresh =
    !built || built.text === readText(built.file) || built.text === sourceOfBuild(file, code)?.text;
  return isFresh
    ? revive(
        entry,
        code,
        once(() => parse(stored.slice(tab + 1))),
      )
    : undefined;
}

export function transformWithCache(project: Project, request: Request): CachedResult {
  const { code, looksUnchanged, ...asked } = request;
  const settings = { ...asked, ...project.rulesFor(request.file) };
  const slot = cacheOf(project)?.(request.file, stringify(settings));
  const early = looksUnchanged ? fromCache(slot?.read([code]), request) : undefined;
  if (early) return early;

  const source = sourceOnDisk(request.file, code);
  const content = source ? [code, source.text] : [code];
  const cached = looksUnchanged && !source ? undefined : fromCache(slot?.read(content), request);
  if (cached) return cached;

  const [entry, outline] = privately(() => run({ ...settings, code, source }));
  // A newer acorn may read what this one cannot, so a failure is not kept.
  if (!('unparsable' in entry.result)) {
    slot?.write(content, `${stringify(entry)}\t${stringify(outline ?? null)}`);
  }
  return revive(entry, code, () => outline!);
}

/** The outline of a file that is not transformed, if it parses. */
export const outlineOnly = (request: Request): Outline | undefined =>
  privately(() => transformer().readOutline(request));

export const globalsUsedBy = (request: Request): Map<string, boolean> | undefined =>
  privately(() => transformer().readGlobals(request));

export const namesImportedBy = (request: Request, specifier: string): string[] =>
  privately(() => transformer().readImportedNames(request, specifier));
