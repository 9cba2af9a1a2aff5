import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readText } from '../config/files';
import type { SourceMapData } from '../transform/types';
import { existsSync } from 'node:fs';
import { privately } from './isolation';

export interface LinkedMap {
  map: SourceMapData;
  /** What its `sources` are relative to. */
  base: URL;
}

/** In two parts, since tools that search our own code for this comment do not skip strings. */
export const MAP_COMMENT = ['//#', 'sourceMappingURL='].join(' ');

/** The last `sourceMappingURL` comment, which is the one that counts. */
export function sourceMapComment(code: string): { comment: string; url: string } | undefined {
  const start = code.lastIndexOf(MAP_COMMENT);
  const match =
    start < 0 ? null : /^[^=]+=([^\s'"`]+)(?=[ \t]*(?:[\r\n]|$))/.exec(code.slice(start));
  return match ? { comment: match[0], url: match[1] } : undefined;
}

const traceMapping = (): typeof import('@jridgewell/trace-mapping') =>
  privately(() => require('@jridgewell/trace-mapping'));

/** Whether the compiler minified, so that a column decides which line of the source is meant. */
export function joinsLines(map: SourceMapData): boolean {
  const { decodedMappings, TraceMap } = traceMapping();
  const lines = decodedMappings(new TraceMap(map as never)).map(
    (segments) => new Set(segments.map((each) => each[2])).size,
  );
  const mapped = lines.filter(Boolean);
  return mapped.reduce((sum, count) => sum + count, 0) >= 2 * mapped.length;
}

function flattened(map: SourceMapData & { sections?: unknown }): SourceMapData {
  if (!map.sections) return map;
  const { encodedMap, FlattenMap } = traceMapping();
  return encodedMap(new FlattenMap(map as never)) as SourceMapData;
}

export function readSourceMap(file: string, code: string): LinkedMap | undefined {
  const { url } = sourceMapComment(code) ?? {};
  if (url === undefined) return undefined;
  try {
    const [header] = /^data:[^,]*,/.exec(url) ?? [];
    const base = header ? pathToFileURL(file) : new URL(url, pathToFileURL(file));
    const data = url.slice(header?.length);
    const inline = (): string =>
      header!.includes(';base64')
        ? Buffer.from(data, 'base64').toString()
        : decodeURIComponent(data);
    const map = flattened(JSON.parse(header ? inline() : (readText(fileURLToPath(base)) ?? '')));
    return Array.isArray(map.sources) && typeof map.mappings === 'string'
      ? { map, base }
      : undefined;
  } catch {
    // Node too goes on without a map that it cannot read.
    return undefined;
  }
}

/** The path of one of a map's sources, if it is a file here. */
export function sourcePath({ map, base }: LinkedMap, index: number): string | undefined {
  const source = (map.sourceRoot ? map.sourceRoot.replace(/\/?$/, '/') : '') + map.sources[index];
  try {
    // A source is a URL. Some compilers write a path, in which `#`, `?` and `%` mean themselves.
    const asPath = /^\w{2,}:/.test(source)
      ? undefined
      : resolve(dirname(fileURLToPath(base)), source);
    if (asPath && (existsSync(asPath) || (isAbsolute(source) && !source.includes('%')))) {
      return asPath;
    }
    return fileURLToPath(new URL(source, base));
  } catch {
    return undefined;
  }
}

/** Our map of `code`, joined to the one that led to `code`. */
export function composeMaps(ours: SourceMapData, earlier: SourceMapData): SourceMapData {
  const remapping = require('@jridgewell/remapping') as (
    maps: unknown[],
    load: () => null,
  ) => SourceMapData;
  return { ...remapping([ours, earlier], () => null) };
}

/** The map that led to `code`, with sources that hold wherever it is put. */
export function earlierMap(file: string, code: string): SourceMapData | undefined {
  const earlier = readSourceMap(file, code);
  if (!earlier) return undefined;
  const paths = earlier.map.sources.map((_, index) => sourcePath(earlier, index));
  return {
    ...earlier.map,
    sources: paths.map((path, index) =>
      path === undefined ? earlier.map.sources[index] : pathToFileURL(path).href,
    ),
    sourcesContent: paths.map(
      (path, index) => earlier.map.sourcesContent?.[index] ?? readText(path ?? '') ?? null,
    ),
    sourceRoot: undefined,
  };
}

/** A map from the transformed code to what the user wrote. */
export function mapToSource(
  file: string,
  code: string,
  ours: SourceMapData,
  earlier = earlierMap(file, code),
): SourceMapData {
  return earlier
    ? composeMaps(ours, earlier)
    : { ...ours, sources: [pathToFileURL(file).href], sourcesContent: [code] };
}

export const inlineMapComment = (map: SourceMapData): string =>
  `\n${MAP_COMMENT}data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}\n`;

/**
 * Maps the last line of `code` to the last mapped place of the source. A reporter drops a range whose
 * end has no mapping, and the range of the module's top level ends there.
 */
export function withEndMapped(map: SourceMapData, code: string): SourceMapData {
  const { decodedMappings, encodedMappings, TraceMap } = traceMapping();
  const traced = (mappings: unknown): InstanceType<typeof TraceMap> =>
    new TraceMap({ ...map, mappings } as never);
  const lines = decodedMappings(traced(map.mappings));
  const last = lines.flat().findLast((segment) => segment.length > 1);
  if (!last) return map;
  const before = code
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((_, line) => lines[line] ?? []);
  return { ...map, mappings: encodedMappings(traced([...before, [[0, ...last.slice(1, 4)]]])) };
}
