// What keeps V8's coverage figures exact. None of it costs anything while coverage is off.
import { warn } from '../config/log';
import { inexactCoverage } from '../warnings';
import { capabilities } from './capabilities';

/** Room for what a copy adds: an import of its globals, and its `sourceURL`. */
const SPARE = 4096;

const hasFlag = (flag: string): boolean =>
  process.execArgv.includes(flag) || (process.env.NODE_OPTIONS ?? '').split(/\s+/).includes(flag);

const isNodeReporter =
  hasFlag('--experimental-test-coverage') ||
  /[\\/]node-coverage-\w+$/.test(process.env.NODE_V8_COVERAGE ?? '');

export const isMeasuringCoverage = isNodeReporter || Boolean(process.env.NODE_V8_COVERAGE);

/** Node's reporter counts every function in a file, but none that an `eval` makes. */
export const mustUseEval =
  isMeasuringCoverage && !hasFlag('--disallow-code-generation-from-strings');

export const reporterFollowsSourceMaps =
  isNodeReporter && (!capabilities.reporterMapsTruly || hasFlag('--enable-source-maps'));

/** Warns of the cases in which Node's own reporter cannot be right. */
export function checkReporter(file: string, moved: boolean): void {
  if (!isNodeReporter) return;
  if (moved && !(reporterFollowsSourceMaps && capabilities.reporterMapsTruly)) {
    warn(
      inexactCoverage(
        file,
        'intrusive mode or a top-level return moved its characters. Add --enable-source-maps, on Node 22 or later, or use c8.',
      ),
    );
  } else if (!mustUseEval) {
    warn(
      inexactCoverage(
        'this project',
        "without eval, Node counts each file's accessor as a function. Drop --disallow-code-generation-from-strings, or use c8.",
      ),
    );
  }
}

/**
 * The length of every instance of a file. Reporters merge two scripts of one URL truly only if they
 * are equally long. Otherwise one hides the other's gaps.
 */
export const roomFor = (inputLength: number, sharedLength: number): number =>
  inputLength + sharedLength + SPARE;

/** Pads `code` to `room`, and keeps `ending` last. */
export function padded(file: string, code: string, room: number, ending = ''): string {
  if (!isMeasuringCoverage) return code + ending;
  if (code.length + ending.length > room) {
    warn(
      inexactCoverage(
        file,
        'a copy of it is longer than its shared instance. Preload expropriate/register, or give the copy fewer globals.',
      ),
    );
  }
  const space = room - ending.length - code.length;
  return code + (space > 0 ? '\n'.padEnd(space) : '') + ending;
}
