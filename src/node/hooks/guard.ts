// The last line of defence: a failure of ours never fails a file.
import { warn } from '../../config/log';
import { stuckBuiltin, withBuiltins } from '../../pipeline/isolation';
import { untouched } from '../../pipeline/with-barrels';
import { nodeRegistry } from '../state';
import { isOwnFile } from '../../config/own-files';

function giveUp(file: string, code: string, error: unknown): void {
  const { skipped } = nodeRegistry().hooks;
  skipped.set(
    file,
    'a test had broken a built-in for good when it loaded. Load the file before that.',
  );
  try {
    const result = untouched({ file, code }, error);
    skipped.set(file, result.skipped!);
    if (!isOwnFile(file)) result.warnings.forEach(warn);
  } catch {
    // Even this needs some built-ins. The first reason stands.
  }
}

/** Runs `work` with the real built-ins. If it cannot, or `work` throws, the reason is kept for `file`. */
export function guarded<T>(file: string, code: string, work: () => T): T | undefined {
  return withBuiltins(() => {
    const stuck = stuckBuiltin();
    try {
      if (stuck === undefined) return work();
      giveUp(file, code, {
        message: `the built-in ${typeof stuck === 'string' ? `'${stuck}'` : 'symbol'} is frozen with a stub in its place`,
      });
    } catch (error) {
      giveUp(file, code, error);
    }
    return undefined;
  });
}
