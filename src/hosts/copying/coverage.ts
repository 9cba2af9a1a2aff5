// V8 counts by offsets in a script, and a runner sums the scripts of a file as if all had one text.
// A copy's text has more in it. So it names its edits, and its counts are moved to where they would
// be in the runner's own script before the runner sees them.
import type { Profiler } from 'node:inspector';
import type { Edit } from '../../transform/types';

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

/** An edit, with the length of its text. */
type Shift = [start: number, end: number, length: number];

/** V8 lists each function by name, called or not, so a name can carry numbers to the report. */
const MARKER = '__expropriate_copy_';

export function markerOf(code: string, edits: Edit[]): string {
  const shifts = edits.flatMap(({ start, end, text }) => [start, end, text.length]);
  return `function ${MARKER}${[code.length, ...shifts].join('_')}(){}`;
}

function readMarker({ functionName }: Counted): { length: number; shifts: Shift[] } {
  const [length, ...numbers] = functionName.slice(MARKER.length).split('_').map(Number);
  const shifts: Shift[] = [];
  while (numbers.length > 0) shifts.push(numbers.splice(0, 3) as Shift);
  return { length, shifts };
}

/** An offset in what an edit wrote stands for the start of that edit. */
function offsetBeforeEdits(offset: number, shifts: Shift[]): number {
  let added = 0;
  for (const [start, end, length] of shifts) {
    if (offset <= start + added) break;
    if (offset < start + added + length) return start;
    added += length - (end - start);
  }
  return offset - added;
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
  const marker = script.functions.find(({ functionName }) => functionName.startsWith(MARKER));
  if (!marker) return script;

  const place = placementOf();
  const { length, shifts } = readMarker(marker);
  const moved = (offset: number): number =>
    place.before + Math.min(offsetBeforeEdits(offset, shifts), length);
  const movedRanges = (ranges: Range[]): Range[] =>
    ranges
      .map(({ startOffset, endOffset, count }) =>
        spanning(moved(startOffset), moved(endOffset), count),
      )
      .filter(({ startOffset, endOffset }) => startOffset < endOffset);

  // The marker comes last in the top level, so only what is around the whole code reaches past it.
  const isAround = ({ ranges }: Counted): boolean =>
    ranges[0].endOffset >= marker.ranges[0].endOffset;
  const others = script.functions.filter((each) => each !== marker);
  const [whole, ...blocks] = (others.findLast(isAround) as Counted).ranges;
  const inner = others
    .filter((each) => !isAround(each))
    .map((each) => ({ ...each, ranges: movedRanges(each.ranges) }));

  const outer = outerFunctions(place, length, whole.count, movedRanges(blocks));
  return { ...script, functions: [...outer, ...inner] };
}
