// Mends a whole report of V8's, with its source maps. No reporter then has to follow our map, which
// each of them does with a drift of its own.
import type { Figures } from '../../../coverage/inspector';
import { markerIn, type Layout } from '../../../coverage/marker';
import { mendScript, offsetMapper } from '../../../coverage/offsets';
import type { SourceMapData } from '../../../transform/types';

/** Our map, with what the text had before: its own map, or null. */
export type MapWithEarlier = SourceMapData & { x_expropriate_earlier?: SourceMapData | null };

type Maps = Record<
  string,
  { url: string | null; lineLengths: number[]; data: MapWithEarlier | null }
>;

export interface ProcessCoverage extends Figures {
  'source-map-cache'?: Maps;
}

/** The query that keeps the source map of a copy with `replace` apart from the shared instance's. */
export const OWN_NAME = 'expropriate-replace';
const plainUrl = (url: string): string =>
  url.replace(new RegExp(`(?:[?&]|%3F)${OWN_NAME}=\\w+`), '');

function mendMap(maps: Maps, mended: Maps, url: string, layout: Layout): void {
  const { data, lineLengths } = maps[url] ?? {};
  const earlier = data?.x_expropriate_earlier;
  if (earlier === undefined) return;
  delete maps[url];
  const original = offsetMapper(layout);
  let start = 0;
  const lengths = lineLengths.map((length) => {
    const from = start;
    start += length + 1;
    return original.end(start - 1) - original.start(from);
  });
  mended[plainUrl(url)] = { url: null, lineLengths: lengths, data: earlier };
  if (earlier) maps[plainUrl(url)] = mended[plainUrl(url)];
}

/** Gives the source maps that the mended files have now. */
export function mendOffsets(coverage: ProcessCoverage): Maps {
  const mended: Maps = {};
  for (const script of coverage.result) {
    const layout = markerIn(script);
    if (!layout || layout.isRunnersCopy) continue;
    mendScript(script, layout);
    // A copy with `replace` and no map of its own shares that of the shared instance.
    if (layout.surplus === 0 || plainUrl(script.url) !== script.url) {
      mendMap(coverage['source-map-cache'] ?? {}, mended, script.url, layout);
    }
    script.url = plainUrl(script.url);
  }
  return mended;
}

/** Node's own reporter merges the instances of a file only while it follows no source map. */
export function mergeInstances(coverage: ProcessCoverage): void {
  const { mergeProcessCovs } = require('@bcoe/v8-coverage') as {
    mergeProcessCovs(all: ProcessCoverage[]): ProcessCoverage;
  };
  const files = coverage.result.filter(({ url }) => url.startsWith('file:'));
  coverage.result = mergeProcessCovs(files.map((script) => ({ result: [script] }))).result;
}
