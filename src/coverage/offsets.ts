// Rewrites V8's figures for one script as they would be had no character moved.
import type { Profiler } from 'node:inspector';
import { countBefore } from '../transform/lines';
import type { Layout } from './marker';

type Counted = Profiler.FunctionCoverage;
type Range = Profiler.CoverageRange;

/** Each gives the offset in the original for one in the script. Inside generated text, that is its edge. */
interface OffsetMapper {
  start(offset: number): number;
  end(offset: number): number;
  range(range: Range): Range;
}

export function offsetMapper({ shifts }: Layout): OffsetMapper {
  const startsInScript: number[] = [];
  let growth = 0;
  for (const { start, removed, added } of shifts) {
    startsInScript.push(start + growth);
    growth += added - removed;
  }

  function original(offset: number, edge: 'start' | 'end'): number {
    const last = countBefore(startsInScript, offset) - 1;
    if (last < 0) return offset;

    const { start, removed, added } = shifts[last];
    const beyond = offset - (startsInScript[last] + added);
    if (beyond >= 0) return start + removed + beyond;
    return edge === 'end' ? start + removed : start;
  }

  return {
    start: (offset) => original(offset, 'start'),
    end: (offset) => original(offset, 'end'),
    range: ({ startOffset, endOffset, count }) => ({
      startOffset: original(startOffset, 'start'),
      endOffset: original(endOffset, 'end'),
      count,
    }),
  };
}

/** Node 22 gives an initialiser the range of its whole class, so ours would cover that class. */
function isAddedStatic({ functionName, ranges }: Counted, { addedStatics }: Layout): boolean {
  if (functionName !== '<static_initializer>') return false;
  const [{ startOffset, endOffset }] = ranges;
  return addedStatics.some(
    (start, n) => n % 2 === 0 && start <= startOffset && addedStatics[n + 1] === endOffset,
  );
}

export function mendScript(script: Profiler.ScriptCoverage, layout: Layout): void {
  const original = offsetMapper(layout);
  const [whole, ...inner] = script.functions;
  const isWritten = ({ startOffset, endOffset }: Range): boolean =>
    startOffset < endOffset && startOffset < layout.tailStart;
  const isInBody = (range: Range): boolean =>
    isWritten(range) && range.startOffset < layout.bodyEnd;

  const [{ endOffset, count }, ...blocks] = whole.ranges;
  const end = endOffset - layout.surplus;
  // A block that runs to the end of the script does so in every instance.
  const mendBlock = (block: Range): Range =>
    block.endOffset === endOffset
      ? { ...original.range(block), endOffset: end }
      : original.range(block);
  whole.ranges = [
    { startOffset: 0, endOffset: end, count },
    ...blocks.map(mendBlock).filter(isInBody),
  ];

  for (const each of inner) {
    const [own, ...innerBlocks] = each.ranges.map(original.range);
    each.ranges = [own, ...innerBlocks.filter(isWritten)];
  }
  const kept = inner.filter((each) => isWritten(each.ranges[0]) && !isAddedStatic(each, layout));
  script.functions = [whole, ...kept];
}
