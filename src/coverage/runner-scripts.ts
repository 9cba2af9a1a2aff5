// V8 counts by offsets in a script, and a runner sums the scripts of a file as if all had one text.
// A copy's text has more in it. So its counts are moved to where they would be in the runner's own
// script, before the runner sees them.
import type { Profiler } from 'node:inspector';
import { markerIn } from './marker';
import { offsetMapper } from './offsets';

type Counted = Profiler.FunctionCoverage;
type Range = Profiler.CoverageRange;

/** Where a runner puts a module's code in its script. */
export interface Placement {
  /** The length of the text before the code, and of that after it. */
  before: number;
  after: number;
  /** The function that holds the code, with its distance from each end of the script, if there is one. */
  wrapper?: { name: string; before: number; after: number };
}

const spanning = (startOffset: number, endOffset: number, count: number): Range => ({
  startOffset,
  endOffset,
  count,
});

/** The functions that the runner's script has around the code. `blocks` are those of its top level. */
function outerFunctions(
  place: Placement,
  length: number,
  count: number,
  blocks: Range[],
): Counted[] {
  const total = place.before + length + place.after;
  const whole = spanning(0, total, count);
  const script = { functionName: '', isBlockCoverage: true, ranges: [whole] };
  if (!place.wrapper) return [{ ...script, ranges: [whole, ...blocks] }];

  const { name, before, after } = place.wrapper;
  const ranges = [spanning(before, total - after, count), ...blocks];
  return [script, { functionName: name, isBlockCoverage: true, ranges }];
}

/** Any other script is returned as it is. */
export function asRunnersScript<Script extends Profiler.ScriptCoverage>(
  script: Script,
  placementOf: () => Placement,
): Script {
  const marker = markerIn(script);
  if (!marker?.isRunnersCopy) return script;

  const place = placementOf();
  const length = marker.tailStart;
  const original = offsetMapper(marker);
  const placed = (offset: number): number => place.before + Math.min(offset, length);
  const movedRanges = (ranges: Range[]): Range[] =>
    ranges
      .map(original.range)
      .map(({ startOffset, endOffset, count }) =>
        spanning(placed(startOffset), placed(endOffset), count),
      )
      .filter(({ startOffset, endOffset }) => startOffset < endOffset);

  // The marker comes last in the top level, so only what is around the whole code reaches past it.
  const isAround = ({ ranges }: Counted): boolean =>
    ranges[0].endOffset >= marker.entry.ranges[0].endOffset;
  const others = script.functions.filter((each) => each !== marker.entry);
  const [whole, ...blocks] = (others.findLast(isAround) as Counted).ranges;
  const inner = others
    .filter((each) => !isAround(each))
    .map((each) => ({ ...each, ranges: movedRanges(each.ranges) }));

  const outer = outerFunctions(place, length, whole.count, movedRanges(blocks));
  return { ...script, functions: [...outer, ...inner] };
}
