// Makes the source map of a file in which characters moved.
import { pathToFileURL } from 'node:url';
import type { SourceMapData } from '../../transform/types';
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
