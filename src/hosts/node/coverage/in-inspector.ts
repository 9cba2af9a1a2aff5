// A runner may take V8's figures through the inspector, and lay them over the files on disk. They are
// then mended on their way to it.
import { mendOffsets, type ProcessCoverage } from './mend';

type Callback = (error: Error | null, result?: ProcessCoverage) => void;

export function mendCoverageInInspector(): void {
  const { prototype } = process.getBuiltinModule('node:inspector').Session;
  const post = prototype.post as (...args: unknown[]) => void;

  function postAndMend(this: unknown, method: string, ...rest: unknown[]): void {
    const callback = rest.at(-1) as Callback;
    if (method === 'Profiler.takePreciseCoverage' && typeof callback === 'function') {
      rest[rest.length - 1] = ((error, coverage) => {
        if (coverage) mendOffsets(coverage);
        callback(error, coverage);
      }) satisfies Callback;
    }
    post.call(this, method, ...rest);
  }
  prototype.post = postAndMend as typeof prototype.post;
}
