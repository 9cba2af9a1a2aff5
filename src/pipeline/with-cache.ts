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
  /** Only if it has, or the request wanted one. */
  outline(): Outline;
  published: string[];
}

export type CachedResult = Ready | Skipped;

/** What is cached: the edits and not the code. */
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
  const hasStars = Boolean(outline?.stars.length);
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

/** The last edit is the tail. It and the outline are long, so neither is parsed with the rest. */
function toStored({ result, built }: Entry, outline: Outline | undefined): string {
  if (result.skipped !== undefined) return `${stringify({ result, built })}\t\t`;
  const tail = result.edits.at(-1)!;
  const edits = result.edits.with(-1, { ...tail, text: '' });
  const entry: Entry = { result: { ...result, edits }, built };
  return `${stringify(entry)}\t${outline ? stringify(outline) : ''}\t${tail.text}`;
}

function fromStored(stored: string | undefined, request: Request): CachedResult | undefined {
  if (stored === undefined) return undefined;
  const { file, code, wantsOutline } = request;
  const entryEnd = stored.indexOf('\t');
  const outlineEnd = stored.indexOf('\t', entryEnd + 1);
  const outline = stored.slice(entryEnd + 1, outlineEnd);
  const entry = parse(stored.slice(0, entryEnd)) as Entry;
  const { result, built } = entry;
  if (result.skipped === undefined) {
    if (wantsOutline && !outline) return undefined;
    result.edits.at(-1)!.text = stored.slice(outlineEnd + 1);
  }
  const isFresh =
    !built || built.text === readText(built.file) || built.text === sourceOfBuild(file, code)?.text;
  return isFresh
    ? revive(
        entry,
        code,
        once(() => parse(outline)),
      )
    : undefined;
}

/** What shapes the edits, apart from the text. An entry with an outline serves both kinds of request. */
const variantOf = (request: Request, rules: object): string =>
  stringify([
    { ...request, code: undefined, looksUnchanged: undefined, wantsOutline: undefined },
    rules,
  ]);

export function transformWithCache(project: Project, request: Request): CachedResult {
  const { file, code, looksUnchanged } = request;
  const rules = project.rulesFor(file);
  const slot = cacheOf(project)?.(file, variantOf(request, rules));
  const early = looksUnchanged ? fromStored(slot?.read([code]), request) : undefined;
  if (early) return early;

  const source = sourceOnDisk(file, code);
  const content = source ? [code, source.text] : [code];
  const cached = looksUnchanged && !source ? undefined : fromStored(slot?.read(content), request);
  if (cached) return cached;

  const [entry, outline] = privately(() => run({ source, ...request, ...rules }));
  // A newer acorn may read what this one cannot, so a failure is not kept.
  if (!('unparsable' in entry.result)) slot?.write(content, toStored(entry, outline));
  return revive(entry, code, () => outline!);
}

/** The outline of a file that is not transformed, if it parses. */
export const outlineOnly = (request: Request): Outline | undefined =>
  privately(() => transformer().readOutline(request));

export const globalsUsedBy = (request: Request): Map<string, boolean> | undefined =>
  privately(() => transformer().readGlobals(request));

export const namesImportedBy = (request: Request, specifier: string): string[] =>
  privately(() => transformer().readImportedNames(request, specifier));
