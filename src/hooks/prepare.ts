// The transform as hosts use it: with the project's options, the source on disk and the cache.
import { readText } from '../config/files';
import type {
  Outline,
  Skipped,
  SourceMapData,
  Transformed,
  TransformInput,
} from '../transform/types';
import type { Cache } from './cache';
import { privately, unstubbed } from './isolation';
import type { Project } from './project';
import { sourceOfBuild, sourceOnDisk } from './sources';

export type Request = Omit<TransformInput, 'source' | 'unmarked' | 'prefix' | 'intrusive'>;

export interface Ready extends Pick<
  Transformed,
  'code' | 'anchor' | 'outline' | 'warnings' | 'skipped'
> {
  /** Present when characters moved. It maps `code` to the request's. */
  map?: SourceMapData;
  published: string[];
}

export type Prepared = Ready | Skipped;

interface Entry {
  result: Prepared;
  /** For a built file: the source that its map led to, which the result depends on too. */
  built?: TransformInput['source'];
}

const caches = new WeakMap<Project, Cache | undefined>();

function cacheOf(project: Project): Cache | undefined {
  if (project.options.cache === false) return undefined;
  if (!caches.has(project)) {
    const { openCache } = require('./cache') as typeof import('./cache');
    caches.set(project, openCache(project, (require('../build.json') as { id: string }).id));
  }
  return caches.get(project);
}

let transformModule: typeof import('../transform') | undefined;
const transformer = (): typeof import('../transform') =>
  (transformModule ??= require('../transform'));

function run(input: TransformInput): Entry {
  const built = input.source ? undefined : sourceOfBuild(input.file, input.code);
  const result = transformer().transform({ ...input, source: input.source ?? built });
  if (result.skipped !== undefined) return { result, built };
  const { bindings, ...rest } = result;
  return {
    result: { ...rest, published: bindings.flatMap(({ publishAs }) => publishAs ?? []) },
    built,
  };
}

function isFresh({ built }: Entry, { file, code }: TransformInput): boolean {
  return (
    !built || built.text === readText(built.file) || built.text === sourceOfBuild(file, code)?.text
  );
}

export function prepare(project: Project, request: Request): Prepared {
  return unstubbed(() => {
    const { code, ...settings } = { ...request, ...project.rulesFor(request.file) };
    const input: TransformInput = { ...settings, code, source: sourceOnDisk(request.file, code) };
    const cache = cacheOf(project);
    if (!cache) return privately(() => run(input)).result;

    const slot = JSON.stringify(settings);
    const content = `${code.length}\0${code}${input.source?.text ?? ''}`;
    const stored = cache.read(slot, content);
    const cached = stored === undefined ? undefined : (JSON.parse(stored) as Entry);
    if (cached && isFresh(cached, input)) return cached.result;

    const entry = privately(() => run(input));
    // A newer acorn may read what this one cannot, so a failure is not kept.
    if (!('unparsable' in entry.result)) cache.write(slot, content, JSON.stringify(entry));
    return entry.result;
  });
}

/** The outline of a file that is not transformed, if it parses. */
export const outlineOnly = (request: Request): Outline | undefined =>
  privately(() => transformer().readOutline(request));

export const globalsUsedBy = (request: Request): string[] | undefined =>
  privately(() => transformer().readGlobals(request));
