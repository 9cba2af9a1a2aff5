// What follows the tail of a file whose figures must be mended: its layout, and any source map.
import { loadCrc32 } from '../../../pipeline/cache/crc32';
import type { FileResult, HostModule, Ready } from '../../../pipeline/host';
import { earlierMap, joinsLines } from '../../../pipeline/source-maps/read';
import { inlineMapComment, mapToSource } from '../../../pipeline/source-maps/write';
import type { SourceMapData } from '../../../transform/types';
import { noteMoved } from '../thread/moved';
import { layoutOf, markerOf } from '../../../coverage/marker';
import { canMendFigures, isReadByInspector } from './measuring';
import { OWN_NAME, type MapWithEarlier } from './mend-report';

interface Ending {
  text: string;
  /** See `Runnable`. */
  ownName?: string;
}

type Moved = Ready & { map: SourceMapData };

/** The transform makes a map only if characters moved. */
export const isMoved = (result: FileResult): result is Moved =>
  result.skipped === undefined && result.map !== undefined;

/** It also notes that this process has figures to mend. */
function layoutIfMended({ edits, bodyEnd }: Ready, surplus: number): string {
  if (!canMendFigures && !isReadByInspector) return '';
  noteMoved();

  const tail = edits[edits.length - 1];
  const layout = layoutOf(edits.slice(0, -1), tail.start);
  return `\n${markerOf({ ...layout, surplus, bodyEnd: bodyEnd ?? tail.start })}`;
}

/** Where nothing moved, only a block that is owed to the tail can make the figures wrong. */
export function endingOfUnmoved(result: FileResult): Ending {
  const hasTailBlock = result.skipped === undefined && result.bodyEnd !== undefined;
  const needsLayout = hasTailBlock && !result.anchor;
  return { text: needsLayout ? layoutIfMended(result, 0) : '' };
}

/**
 * Lines are right without a map. The map of a copy with `replace` needs a name of its own, which a
 * require hook that keeps its maps by file name would not know. So it gets one only if it must.
 */
function copyNeedsMap({ format }: Ready, earlier: SourceMapData | undefined): boolean {
  if (!earlier) return false;
  return format === 'module' || (process.sourceMapsEnabled && joinsLines(earlier));
}

export function endingOfMoved(
  { file, code, replace }: HostModule,
  result: Moved,
  surplus: number,
): Ending {
  const earlier = earlierMap(file, code);
  const layout = layoutIfMended(result, surplus);
  if (replace && !copyNeedsMap(result, earlier)) return { text: layout };

  const map: MapWithEarlier = mapToSource(file, code, result.map, earlier);
  if (canMendFigures) map.x_expropriate_earlier = earlier ?? null;
  return {
    text: layout + inlineMapComment(map),
    ownName: replace && `${OWN_NAME}=${loadCrc32()(replace.join(), 0)}`,
  };
}
