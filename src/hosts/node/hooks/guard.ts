// The last line of defence: a failure of ours never fails a file.
import { warn } from '../../../config/log';
import { isOwnFile } from '../../../config/own-files';
import { stuckBuiltin, withBuiltins } from '../../../isolation';
import { afterFailure } from '../../../pipeline/known-result';
import { noteReasonOfFile } from '../thread/loading';

const BROKEN_BUILTIN =
  'a test had broken a built-in for good when it loaded. Load the file before that.';

function giveUp(file: string, code: string, error: unknown): void {
  noteReasonOfFile(file, BROKEN_BUILTIN);
  try {
    const { skipped, warnings } = afterFailure({ file, code }, error);
    noteReasonOfFile(file, skipped);
    if (!isOwnFile(file)) warnings.forEach(warn);
  } catch {
    // Even this needs some built-ins. The first reason stands.
  }
}

/** Inside `withBuiltins`: gives up on a file if a stub could not be set aside, and says whether it did. */
function giveUpIfStuck(file: string, code: string): boolean {
  const key = stuckBuiltin();
  if (key === undefined) return false;

  const name = typeof key === 'string' ? `'${key}'` : 'symbol';
  giveUp(file, code, { message: `the built-in ${name} is frozen with a stub in its place` });
  return true;
}

/** If `work` throws, the reason is kept for `file`. */
export function attempt<T>(file: string, code: string, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    withBuiltins(() => giveUp(file, code, error));
    return undefined;
  }
}

/** Like `attempt`, with the real built-ins. If they cannot be had, that is the reason. */
export const guarded = <T>(file: string, code: string, work: () => T): T | undefined =>
  withBuiltins(() => (giveUpIfStuck(file, code) ? undefined : attempt(file, code, work)));
