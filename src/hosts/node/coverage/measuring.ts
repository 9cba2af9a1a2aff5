// What keeps V8's coverage figures exact. None of it costs anything while coverage is off.
import { warn } from '../../../config/log';
import { INSPECTOR_VARIABLE } from '../../../config/switch';
import { withBuiltins } from '../../../isolation';
import { inexactCoverage } from '../../../warnings';
import { readVariable } from '../../common/variables';
import { capabilities } from '../capabilities';
import { engine } from '../engine';

/** Space for what a copy adds: an import of its globals, and its `sourceURL`. */
const SPARE = 4096;

/** Node takes `_` for `-` in a flag, and a value after `=`. The last mention counts. */
function hasFlag(name: string): boolean {
  const given = [...(readVariable('NODE_OPTIONS') ?? '').split(/\s+/), ...process.execArgv];
  const flags = given.map((each) => each.replaceAll('"', '').split('=')[0].replaceAll('_', '-'));
  return flags.findLast((each) => each === `--${name}` || each === `--no-${name}`) === `--${name}`;
}

export function hasRealEval(): boolean {
  try {
    // Another function of that name would not see the scope of its caller.
    return String(eval).startsWith('function eval(') && (0, eval)('true');
  } catch {
    return false;
  }
}

/** Where V8 writes the figures of this process. */
export const coverageFolder = readVariable('NODE_V8_COVERAGE') || undefined;

/** A runner's plugin sets this, where the runner reads the figures and follows no map of ours. */
export const isReadByInspector = readVariable(INSPECTOR_VARIABLE) === 'true';

const isNodeReporter =
  hasFlag('experimental-test-coverage') || /[\\/]node-coverage-\w+$/.test(coverageFolder ?? '');

/** It then takes the figures before the process ends, and so before they can be mended. */
const reportsInProcess = isNodeReporter && !readVariable('NODE_TEST_CONTEXT');

export const isMeasuringCoverage =
  isNodeReporter || coverageFolder !== undefined || engine().coverage !== undefined;

export const isCoverageRead = isMeasuringCoverage || isReadByInspector;

/** Node's reporter counts every function in a file, but none that an `eval` makes. */
export const mustUseEval = isMeasuringCoverage && hasRealEval();

export const reporterFollowsSourceMaps =
  isNodeReporter && (!capabilities.reporterMapsTruly || process.sourceMapsEnabled);

export const canMendFigures = coverageFolder !== undefined && !reportsInProcess;

/** Warns of the cases in which Node's own reporter cannot be right. */
export function checkReporter(file: string, { hasMoved }: { hasMoved: boolean }): void {
  if (!isNodeReporter) return;
  if (hasMoved && !canMendFigures) {
    warn(
      inexactCoverage(
        file,
        "its characters moved, and Node's reporter runs in the same process. Run node --test with its default isolation, or use c8.",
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
export const paddedLengthFor = (inputLength: number, sharedLength: number): number =>
  inputLength + sharedLength + SPARE;

function withSpaces(file: string, code: string, paddedLength: number, ending: string): string {
  if (code.length + ending.length > paddedLength) {
    warn(
      inexactCoverage(
        file,
        'a copy of it is longer than its shared instance. Preload expropriate/register, or give the copy fewer globals.',
      ),
    );
  }
  const space = paddedLength - ending.length - code.length;
  return code + (space > 0 ? '\n'.padEnd(space) : '') + ending;
}

/** Pads `code` to `paddedLength`, and keeps `ending` last. It may run under a test's stubs. */
export function padded(file: string, code: string, paddedLength: number, ending = ''): string {
  if (!isMeasuringCoverage) return code + ending;
  return withBuiltins(() => withSpaces(file, code, paddedLength, ending));
}
