// `export *` carries published names along with real ones. A barrel is changed so that the real
// export always wins, even if the barrel itself is not ours.
import type { Outline } from '../../transform/types';
import { readOutline } from '../lazy-transform';
import { transformCached } from '../cached-transform';
import type { FileResult, HostModule } from '../host';
import { outlineOnDisk } from '../on-disk';
import type { Steps } from '../steps';
import { namesThatWouldHide, settlingExports, type Barrel } from './collisions';
import { ESBUILD_STAR, mayBeBarrel } from './stars';

const ESBUILD_NAME_LISTER = /(?<=var __getOwnPropNames ?= ?Object\.)getOwnPropertyNames/;

/** The outline of a file that may have `export *`. */
export function starOutline(module: HostModule, result: FileResult): Outline | undefined {
  if (!mayBeBarrel(module, result)) return undefined;
  if (result.skipped === undefined && result.format === 'module') return result.outline();
  return module.code.includes(ESBUILD_STAR) ? outlineOnDisk(module.file) : readOutline(module);
}

/** Transforms the barrel again if a name that it publishes would hide a real export. */
function* withoutHidingNames(
  barrel: Barrel,
  module: HostModule,
  result: FileResult,
): Steps<FileResult> {
  if (result.skipped !== undefined) return result;
  const starExports = yield* namesThatWouldHide(barrel, result.published);
  if (starExports.length === 0) return result;
  return transformCached(barrel.project, { ...module, starExports });
}

/** Published names are not enumerable, so with `Object.keys` esbuild's helper passes them over. */
const withEnumerableStars = (code: string): string =>
  code.replace(ESBUILD_NAME_LISTER, (name) => 'keys'.padEnd(name.length));

export function* settleBarrel(
  barrel: Barrel,
  module: HostModule,
  first: FileResult,
): Steps<FileResult> {
  const isEsbuildCommonJs = module.code.includes(ESBUILD_STAR) && module.format !== 'module';
  if (isEsbuildCommonJs) {
    const hasCollision = (yield* settlingExports(barrel)) !== '';
    return hasCollision ? { ...first, code: withEnumerableStars(first.code) } : first;
  }

  const result = yield* withoutHidingNames(barrel, module, first);
  const settling = yield* settlingExports(barrel);
  return { ...result, code: result.code + settling };
}
