// Rewrites V8's figures as they would be had no character moved. No reporter then has to follow our
// source map, which each of them does with a drift of its own.
import type { SourceMapData } from '../../../transform/types';
import { layoutIn, offsetMapper, type Layout } from './layout';

interface Range {
  startOffset: number;
  endOffset: number;
  count: number;
}

interface Script {
  url: string;
  functions: { functionName: string; ranges: Range[] }[];
}

/** Our map, with what the text had before: its own map, or null. */
export type MapWithEarlier = SourceMapData & { x_expropriate_earlier?: SourceMapData | null };

type Maps = Record<
  string,
  { url: string | null; lineLengths: number[]; data: MapWithEarlier | null }
>;

export interface ProcessCoverage {
  result: Script[];
  'source-map-cache'?: Maps;
}

/** The query that keeps the source map of a copy with `replace` apart from the shared instance's. */
export const OWN_NAME = 'expropriate-replace';
const plainUrl = (url: string): string =>
  url.replace(new RegExp(`(?:[?&]|%3F)${OWN_NAME}=\\w+`), '');

function mendScript(script: Script, layout: Layout): void {
  const original = offsetMapper(layout);
  const [whole, ...inner] = script.functions;
  const mend = ({ startOffset, endOffset, count }: Range): Range => ({
    startOffset: original.start(startOffset),
    endOffset: original.end(endOffset),
    count,
  });
  const isWritten = ({ startOffset, endOffset }: Range): boolean =>
    startOffset < endOffset && startOffset < layout.tailStart;
  const isInBody = (range: Range): boolean =>
    isWritten(range) && range.startOffset < layout.bodyEnd;
  const [{ endOffset, count }, ...blocks] = whole.ranges;
  // A block that runs to the end of the script does so in every instance.
  const end = endOffset - layout.surplus;
  const mendBlock = (block: Range): Range =>
    block.endOffset === endOffset ? { ...mend(block), endOffset: end } : mend(block);
  whole.ranges = [
    { startOffset: 0, endOffset: end, count },
    ...blocks.map(mendBlock).filter(isInBody),
  ];
  for (const each of inner) {
    each.ranges = each.ranges.map(mend).filter((range, index) => index === 0 || isWritten(range));
  }
  // Node 22 gives an initialiser the range of its whole class, so ours would cover that class.
  const isAdded = ({
    functionName,
    ranges: [{ startOffset, endOffset }],
  }: Script['functions'][0]): boolean =>
    functionName === '<static_initializer>' &&
    layout.addedStatics.some(
      (at, n, all) => n % 2 === 0 && at <= startOffset && all[n + 1] === endOffset,
    );
  script.functions = [
    whole,
    ...inner.filter((each) => isWritten(each.ranges[0]) && !isAdded(each)),
  ];
}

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
    const layout = script.functions.map(({ functionName }) => layoutIn(functionName)).find(Boolean);
    if (!layout) continue;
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
