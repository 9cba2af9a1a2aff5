// With no compiler, Jest's reporter lays V8's figures straight over the source. Once characters have
// moved it follows our map instead, and rounds each range to the mappings near it. These mappings
// make it arrive at the same lines.
import { traceMapping } from '../../pipeline/source-maps/read';
import type { SourceMapData } from '../../transform/types';

/** A column, and then the source, its line and its column, if it has a place there. */
type Segment = readonly number[];

function withLineEnd(segments: readonly Segment[], text: string): readonly Segment[] {
  const last = segments.at(-1);
  if (last === undefined || last.length === 1) return segments;
  const [column, source, sourceLine, sourceColumn] = last;

  // The reporter never looks left of column 1, so a function that ends at `}` would take in the `;`.
  const isBraceAndOne = text.length === 2 && text.startsWith('}') && column === 1;
  if (isBraceAndOne) return [segments[0], [2, source, sourceLine, 1]];

  // Without it, a range that starts as the line ends would take in the line's last token.
  return [...segments, [text.length, source, sourceLine, sourceColumn + text.length - column]];
}

/** `code` is to be followed by the map's own comment. */
export function mapForReporter(map: SourceMapData, code: string): SourceMapData {
  const { decodedMappings, encodedMappings, TraceMap } = traceMapping();
  const decoded = decodedMappings(new TraceMap(map as never));
  const lastMapped = decoded.flat().findLast((segment) => segment.length > 1);
  if (!lastMapped) return map;

  const linesOfCode = code
    .split(/\r?\n/)
    .map((text, line) => withLineEnd(decoded[line] ?? [], text));
  // It drops a range whose end has no mapping, and that of the top level ends in the comment.
  const lineOfComment = [[0, ...lastMapped.slice(1, 4)]];
  const traced = new TraceMap({ ...map, mappings: [...linesOfCode, lineOfComment] } as never);
  return { ...map, mappings: encodedMappings(traced) };
}
