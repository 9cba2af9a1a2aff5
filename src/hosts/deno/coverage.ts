// Deno lays V8's offsets over the file on disk, and crashes at one that lies past its end. So a
// module whose text is not that file's, up to the tail, is kept out of the report, with a warning.
import { pathToFileURL } from 'node:url';
import { isInNodeModules } from '../../config/files';
import { warn } from '../../config/log';
import type { FileResult, HostModule } from '../../pipeline/host';
import { leftOutOfCoverage } from '../../warnings';

const COMPILED =
  'Deno cannot measure a file that it compiles while a loader hook is installed. For their figures, run the tests that need no expropriate without it.';
const MOVED =
  'Deno reads its figures against the file on disk, and a mark, replaceImports or the option replace has moved characters in it.';

/** Deno reports on no test file. */
const TEST_FILE = /(?:[\\/._]test\.\w+$|[\\/]__tests__[\\/])/;

/** Deno sets this variable for `--coverage`. */
export const isMeasuring = (): boolean => Boolean(process.env.DENO_COVERAGE_DIR);

const isCompiled = (file: string): boolean => !/\.[cm]?js$/.test(file);

let isReplacingImports = false;

/**
 * To unlock imports moves characters, which costs a JavaScript file its figures. So that is done only
 * for a test that names `replaceImports`. Deno loads a test before what it imports, in a realm of its own.
 */
export function mayUnlockImports({ file, code }: HostModule): boolean {
  isReplacingImports ||= !isInNodeModules(file) && code.includes('replaceImports');
  return isReplacingImports || isCompiled(file);
}

export function nameIfUncounted({ file }: HostModule, result: FileResult): string | undefined {
  const hasMoved = result.skipped === undefined && result.map !== undefined;
  if (isInNodeModules(file) || (!hasMoved && !isCompiled(file))) return undefined;

  const [what, why] = isCompiled(file) ? ['TypeScript and JSX', COMPILED] : [file, MOVED];
  if (!TEST_FILE.test(file)) warn(leftOutOfCoverage(what, why));

  // Deno passes over a script of this scheme in silence.
  return `blob:${pathToFileURL(file).href}`;
}
