// esbuild gives code that has no mapping that of the code before it, and drops the comments that hide
// code from a reporter. So ours is mapped to a file of our own, which no report includes.
import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import { pathToFileURL } from 'node:url';
import { ownFile } from '../../config/own-files';
import { traceMapping } from '../../pipeline/source-maps/read';
import { inlineMapComment } from '../../pipeline/source-maps/write';
import { mapOfEdits } from '../../transform/emit/edits';
import { NOT_COUNTED } from '../../transform/emit/emitter';
import { splitLines } from '../../transform/lines';
import type { Edit, SourceMapData } from '../../transform/types';
import type { ModuleInput, ModuleOutput } from '../plugin/definition';

const GENERATED = pathToFileURL(ownFile('dist/generated.js')).href;

type Position = [line: number, column: number];

/** Where each piece of the output starts that is not to be counted. The tail starts on the next line. */
function uncountedPositions(code: string, edits: Edit[]): Position[] {
  const positions: Position[] = [];
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (text.includes(NOT_COUNTED)) {
      const offset = start + growth + (text.startsWith('\n') ? 1 : 0);
      const linesBefore = splitLines(code.slice(0, offset));
      positions.push([linesBefore.length - 1, linesBefore[linesBefore.length - 1].length]);
    }
    growth += text.length - (end - start);
  }
  return positions;
}

/** The transform makes no map if nothing moved, and the compiler makes none if it leaves the types in. */
function mapToSource(output: ModuleOutput, edits: Edit[], input: ModuleInput): SourceMapData {
  const known = output.map ?? input.earlierMap;
  if (known) return known;
  const sources = [pathToFileURL(input.file).href];
  return { ...mapOfEdits(input.code, edits), sources, sourcesContent: [input.code] };
}

/** `map` with our own file at these positions, and on a new first line. */
function withOwnFile(map: SourceMapData, positions: Position[]): SourceMapData {
  const { decodedMappings, encodedMappings, TraceMap } = traceMapping();
  const ownSegment = (column: number): SourceMapSegment => [column, map.sources.length, 0, 0];

  const lines = [...decodedMappings(new TraceMap(map as never))];
  for (const [line, column] of positions) {
    const others = (lines[line] ?? []).filter(([each]) => each !== column);
    lines[line] = [...others, ownSegment(column)].sort(([a], [b]) => a - b);
  }
  const mappings = [[ownSegment(0)], ...Array.from(lines, (segments) => segments ?? [])];

  const { names } = map;
  const sources = [...map.sources, GENERATED];
  const contents = map.sources.map((_, index) => map.sourcesContent?.[index] ?? null);
  const encoded = encodedMappings(new TraceMap({ version: 3, names, sources, mappings }));
  return { version: 3, names, sources, sourcesContent: [...contents, ''], mappings: encoded };
}

/**
 * The text gains a first line, which counts as ours. esbuild makes getters for a module's import of
 * itself, and maps those to the start of the text.
 */
export function withMap(output: ModuleOutput, input: ModuleInput): string {
  const { code, edits } = output;
  if (!edits) return code;

  const map = withOwnFile(mapToSource(output, edits, input), uncountedPositions(code, edits));
  // A `#!` may stand only at the very start.
  const body = code.startsWith('#!') ? `//${code.slice(2)}` : code;
  return `\n${body}${inlineMapComment(map)}`;
}
