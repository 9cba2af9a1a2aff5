// What follows the tail of a file in which characters moved: its layout, and its source map.
import { checksum } from '../../../pipeline/cache/checksum';
import type { HostModule } from '../../../pipeline/host';
import type { FileResult, Ready } from '../../../pipeline/results';
import { earlierMap, joinsLines } from '../../../pipeline/source-maps/read';
import { inlineMapComment, mapToSource } from '../../../pipeline/source-maps/write';
import type { SourceMapData } from '../../../transform/types';
import { noteMoved } from '../thread/moved';
import { layoutCode, layoutOf } from './layout';
import { canMendFigures } from './measuring';
import { OWN_NAME, type MapWithEarlier } from './mend';

interface Ending {
  text: string;
  /** See `Runnable`. */
  ownName?: string;
}

type Moved = Ready & { map: SourceMapData };

/** The transform makes a map only if characters moved. */
export const isMoved = (result: FileResult): result is Moved =>
  result.skipped === undefined && result.map !== undefined;

export const NO_ENDING: Ending = { text: '' };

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
  const layout = canMendFigures ? layoutCode(layoutOf(result.edits, surplus)) : '';
  if (canMendFigures) noteMoved();
  if (replace && !copyNeedsMap(result, earlier)) return { text: layout };

  const map: MapWithEarlier = mapToSource(file, code, result.map, earlier);
  if (canMendFigures) map.x_expropriate_earlier = earlier ?? null;
  return {
    text: layout + inlineMapComment(map),
    ownName: replace && `${OWN_NAME}=${checksum(...replace)}`,
  };
}
