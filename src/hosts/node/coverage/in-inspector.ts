// A runner may take V8's figures through the inspector, and lay them over the files on disk. They are
// then mended on their way to it.
import { isInNodeModules, readTextOrEmpty } from '../../../config/files';
import { toPath } from '../../../config/paths';
import { mendOffsets, type ProcessCoverage } from './mend';

type Callback = (error: Error | null, result?: ProcessCoverage) => void;

/** More than the text of any instance, with its tail and its map. */
const lengthOfAll = (file: string): number => 20 * readTextOrEmpty(file).length + 2 ** 16;

/** The top levels of a file's instances are summed only if they are equally long. */
function giveOneLength({ result }: ProcessCoverage): void {
  for (const { url, functions } of result) {
    const [whole] = functions;
    const isProjectFile = url.startsWith('file:') && !isInNodeModules(toPath(url));
    if (!isProjectFile || whole.functionName !== '' || whole.ranges[0].startOffset > 0) continue;

    const end = whole.ranges[0].endOffset;
    const length = Math.max(end, lengthOfAll(toPath(url)));
    for (const range of whole.ranges) if (range.endOffset === end) range.endOffset = length;
  }
}

function mend(coverage: ProcessCoverage): void {
  mendOffsets(coverage);
  giveOneLength(coverage);
}

export function mendCoverageInInspector(): void {
  const { prototype } = process.getBuiltinModule('node:inspector').Session;
  const post = prototype.post as (...args: unknown[]) => void;

  function postAndMend(this: unknown, method: string, ...rest: unknown[]): void {
    const callback = rest.at(-1) as Callback;
    if (method === 'Profiler.takePreciseCoverage' && typeof callback === 'function') {
      rest[rest.length - 1] = ((error, coverage) => {
        if (coverage) mend(coverage);
        callback(error, coverage);
      }) satisfies Callback;
    }
    post.call(this, method, ...rest);
  }
  prototype.post = postAndMend as typeof prototype.post;
}
