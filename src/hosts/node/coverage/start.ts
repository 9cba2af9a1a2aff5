// What the preload does in a process whose coverage is read. No other loads this file.
import { isInNodeModules, readTextOrEmpty } from '../../../config/files';
import { toPath } from '../../../config/paths';
import { mendInInspector, type Figures } from '../../../coverage/inspector';
import { mendCoverageAtExit } from './at-exit';
import { isReadByInspector } from './measuring';
import { mendOffsets } from './mend-report';

/** More than the text of any instance, with its tail and its map. */
const lengthOfAll = (file: string): number => 20 * readTextOrEmpty(file).length + 2 ** 16;

/** The top levels of a file's instances are summed only if they are equally long. */
function giveOneLength({ result }: Figures): void {
  for (const { url, functions } of result) {
    const [whole] = functions;
    const isProjectFile = url.startsWith('file:') && !isInNodeModules(toPath(url));
    if (!isProjectFile || whole.functionName !== '' || whole.ranges[0].startOffset > 0) continue;

    const end = whole.ranges[0].endOffset;
    const length = Math.max(end, lengthOfAll(toPath(url)));
    for (const range of whole.ranges) if (range.endOffset === end) range.endOffset = length;
  }
}

export function startMendingCoverage(): void {
  mendCoverageAtExit();
  if (!isReadByInspector) return;

  mendInInspector('moved characters', (figures) => {
    mendOffsets(figures);
    giveOneLength(figures);
  });
}
