import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readText } from '../config/files';
import type { SourceMapData } from '../transform/types';

export interface LinkedMap {
  map: SourceMapData;
  /** What its `sources` are relative to. */
  base: URL;
}

/** The last `sourceMappingURL` comment, which is the one that counts. */
export function sourceMapComment(code: string): { comment: string; url: string } | undefined {
  const start = code.lastIndexOf('//# sourceMappingURL=');
  const match =
    start < 0 ? null : /^[^=]+=([^\s'"`]+)(?=[ \t]*(?:[\r\n]|$))/.exec(code.slice(start));
  return match ? { comment: match[0], url: match[1] } : undefined;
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
    const map = JSON.parse(
      header ? inline() : (readText(fileURLToPath(base)) ?? ''),
    ) as SourceMapData;
    return Array.isArray(map.sources) && typeof map.mappings === 'string'
      ? { map, base }
      : undefined;
  } catch {
    // Node too goes on without a map that it cannot read.
    return undefined;
  }
}

/** The path of one of a map's sources, if it is a file. */
export function sourcePath({ map, base }: LinkedMap, index: number): string | undefined {
  const source = (map.sourceRoot ? map.sourceRoot.replace(/\/?$/, '/') : '') + map.sources[index];
  if (source.startsWith('file:')) return fileURLToPath(source);
  return /^\w{2,}:/.test(source) ? undefined : resolve(dirname(fileURLToPath(base)), source);
}

/** Our map of `code`, joined to the one that led to `code`. */
export function composeMaps(ours: SourceMapData, earlier: SourceMapData): SourceMapData {
  const remapping = require('@jridgewell/remapping') as (
    maps: unknown[],
    load: () => null,
  ) => SourceMapData;
  return { ...remapping([ours, earlier], () => null) };
}

/** A map from the transformed code to what the user wrote. */
export function mapToSource(file: string, code: string, ours: SourceMapData): SourceMapData {
  const earlier = readSourceMap(file, code);
  if (!earlier) return { ...ours, sources: [pathToFileURL(file).href], sourcesContent: [code] };
  const sources = earlier.map.sources.map((source, index) => {
    const path = sourcePath(earlier, index);
    return path === undefined ? source : pathToFileURL(path).href;
  });
  const sourcesContent = sources.map(
    (_, index) =>
      earlier.map.sourcesContent?.[index] ?? readText(sourcePath(earlier, index) ?? '') ?? null,
  );
  return composeMaps(ours, { ...earlier.map, sources, sourcesContent, sourceRoot: undefined });
}

export const inlineMapComment = (map: SourceMapData): string =>
  `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}\n`;
