// Reads the source map that a compiler left in or beside a file.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readText } from '../../config/files';
import type { SourceMapData } from '../../transform/types';
import { privately } from '../../isolation';

/** Few files need more of a map than its JSON, so this is loaded on first use. */
export const traceMapping = (): typeof import('@jridgewell/trace-mapping') =>
  privately(() => require('@jridgewell/trace-mapping'));

export interface LinkedMap {
  map: SourceMapData;
  /** What its `sources` are relative to. */
  base: URL;
}

/** In two parts, since tools that search our own code for this comment do not skip strings. */
export const MAP_COMMENT = ['//#', 'sourceMappingURL='].join(' ');

/** The URL in the last comment, which is the one that counts. Nothing may follow it on its line. */
function mapUrlIn(code: string): string | undefined {
  const start = code.lastIndexOf(MAP_COMMENT);
  if (start < 0) return undefined;
  const rest = code.slice(start + MAP_COMMENT.length);
  return /^[^\s'"`]+(?=[ \t]*(?:[\r\n]|$))/.exec(rest)?.[0];
}

/** `url` is a `data:` URL, or that of a file. */
function fetchMap(url: string, file: string): { text: string | undefined; base: URL } {
  const header = /^data:[^,]*,/.exec(url)?.[0];
  if (header === undefined) {
    const base = new URL(url, pathToFileURL(file));
    return { text: readText(fileURLToPath(base)), base };
  }

  const data = url.slice(header.length);
  const text = header.includes(';base64')
    ? Buffer.from(data, 'base64').toString()
    : decodeURIComponent(data);
  return { text, base: pathToFileURL(file) };
}

/** The file that the code names as its map, whether or not that exists. */
export function mapFileOf(file: string, code: string): string | undefined {
  const url = mapUrlIn(code);
  if (url === undefined || url.startsWith('data:')) return undefined;
  try {
    return fileURLToPath(new URL(url, pathToFileURL(file)));
  } catch {
    return undefined;
  }
}

function withoutSections(map: SourceMapData & { sections?: unknown }): SourceMapData {
  if (!map.sections) return map;
  const { encodedMap, FlattenMap } = traceMapping();
  return encodedMap(new FlattenMap(map as never)) as SourceMapData;
}

export function readSourceMap(file: string, code: string): LinkedMap | undefined {
  const url = mapUrlIn(code);
  if (url === undefined) return undefined;
  try {
    const { text, base } = fetchMap(url, file);
    if (text === undefined) return undefined;

    const map = withoutSections(JSON.parse(text));
    const isWhole = Array.isArray(map.sources) && typeof map.mappings === 'string';
    return isWhole ? { map, base } : undefined;
  } catch {
    // Node too goes on without a map that it cannot read.
    return undefined;
  }
}

/** A source is a URL. Some compilers write a path, in which `#`, `?` and `%` mean themselves. */
function asPlainPath(source: string, base: URL): string | undefined {
  const hasScheme = /^\w{2,}:/.test(source);
  if (hasScheme) return undefined;

  const path = resolve(dirname(fileURLToPath(base)), source);
  const isSurelyPath = existsSync(path) || (isAbsolute(source) && !source.includes('%'));
  return isSurelyPath ? path : undefined;
}

/** The path of one of a map's sources, if it is a file here. */
export function sourcePath({ map, base }: LinkedMap, index: number): string | undefined {
  const root = map.sourceRoot ? map.sourceRoot.replace(/\/?$/, '/') : '';
  const source = root + map.sources[index];
  try {
    return asPlainPath(source, base) ?? fileURLToPath(new URL(source, base));
  } catch {
    return undefined;
  }
}

/** The map that led to `code`, with sources that hold wherever it is put. */
export function earlierMap(file: string, code: string): SourceMapData | undefined {
  const linked = readSourceMap(file, code);
  if (!linked) return undefined;

  const { map } = linked;
  const found = map.sources.map((source, index) => {
    const path = sourcePath(linked, index);
    const content = map.sourcesContent?.[index];
    if (path === undefined) return { source, content };
    return { source: pathToFileURL(path).href, content: content ?? readText(path) };
  });
  return {
    ...map,
    sources: found.map(({ source }) => source),
    sourcesContent: found.map(({ content }) => content ?? null),
    sourceRoot: undefined,
  };
}

/** Whether the compiler minified, so that a column decides which line of the source is meant. */
export function joinsLines(map: SourceMapData): boolean {
  const { decodedMappings, TraceMap } = traceMapping();
  const SOURCE_LINE = 2;
  const sourceLineCounts = decodedMappings(new TraceMap(map as never))
    .map((segments) => new Set(segments.map((segment) => segment[SOURCE_LINE])).size)
    .filter((count) => count > 0);
  const total = sourceLineCounts.reduce((sum, count) => sum + count, 0);
  return total >= 2 * sourceLineCounts.length;
}
