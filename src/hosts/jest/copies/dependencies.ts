// Jest's `dependencyExtractor`. Its watch mode, `--onlyChanged` and `--findRelatedTests` go by the
// specifiers in a test's text, and must count those of `load` among them.
import { BUILD_ID } from '../../../shared/build';
import { mayCallLoad } from '../../common/runner';

type Extract = (code: string) => Set<string>;

export function extract(code: string, file: string, usual: Extract): Set<string> {
  const found = usual(code);
  if (!mayCallLoad(code)) return found;

  // Jest drops whatever does not resolve to a file.
  const { firstArgumentsIn } = require('./first-arguments') as typeof import('./first-arguments');
  return new Set([...found, ...firstArgumentsIn(file, code)]);
}

export const getCacheKey = (): string => BUILD_ID;
