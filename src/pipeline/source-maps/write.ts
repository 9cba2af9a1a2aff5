// Makes the source map of a file in which characters moved.
import { pathToFileURL } from 'node:url';
import type { SourceMapData } from '../../transform/types';
import { traceMapping } from './library';
import { earlierMap, MAP_COMMENT } from './read';

/** Our map of some code, joined to the one that led to that code. */
export function composeMaps(ours: SourceMapData, earlier: SourceMapData): SourceMapData {
  const { remapping } = require('./remapping') as typeof import('./remapping');
  const composed = remapping([ours, earlier] as never, () => null);
  return { ...composed } as SourceMapData;
}

/** A map from the transformed code to what the user wrote. */
export function mapToSource(
  file: string,
  code: string,
  ours: SourceMapData,
  earlier = earlierMap(file, code),
): SourceMapData {
  if (earlier) return composeMaps(ours, earlier);
  return { ...ours, sources: [pathToFileURL(file).href], sourcesContent: [code] };
}

/** It stands on a line of its own, which is then the last. */
export function inlineMapComment(map: SourceMapData): string {
  const data = Buffer.from(JSON.stringify(map)).toString('base64');
  return `\n${MAP_COMMENT}data:application/json;base64,${data}\n`;
}

/**
 * Maps the line of the inline comment that is to follow `code` to the last mapped place of the
 * source. A reporter drops a range whose end has no mapping, and that of the top level ends there.
 */
export function withCommentMapped(map: SourceMapData, code: string): SourceMapData {
  const { decodedMappings, encodedMappings, TraceMap } = traceMapping();
  const decoded = decodedMappings(new TraceMap(map as never));
  const lastMapped = decoded.flat().findLast((segment) => segment.length > 1);
  if (!lastMapped) return map;

  const linesOfCode = code.split('\n').map((_, line) => decoded[line] ?? []);
  const [, source, sourceLine, sourceColumn] = lastMapped;
  const lineOfComment = [[0, source, sourceLine, sourceColumn]];
  const traced = new TraceMap({ ...map, mappings: [...linesOfCode, lineOfComment] } as never);
  return { ...map, mappings: encodedMappings(traced) };
}
