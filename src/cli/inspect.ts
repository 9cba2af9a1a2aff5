// Reads one file as the hook would, without running it.
import { readFileSync } from 'node:fs';
import { withoutByteOrderMark } from '../config/files';
import { outOfReach } from '../errors';
import { COMPONENT_FILE, dialectOf } from '../transform/dialect';
import type { TransformInput } from '../transform/types';
import { formatOf } from '../pipeline/formats';
import { packagesFor } from '../pipeline/lazy-transform';

/** Read as UTF-8, its byte-order mark is two unknown characters. Without one, a zero comes beside the first letter. */
const UTF_16_START = /^(?:\ufffd\ufffd|[^]?\0)/;

export function requestFor(
  file: string,
): Pick<
  TransformInput,
  'file' | 'code' | 'format' | 'dialect' | 'isComponentText' | 'findPackage'
> {
  const code = withoutByteOrderMark(readFileSync(file, 'utf8'));
  // No host can run it, and a component's parser would take all of it for markup.
  if (UTF_16_START.test(code)) throw outOfReach('this file', 'it is UTF-16. Save it as UTF-8.');

  return {
    file,
    code,
    format: formatOf(file),
    dialect: dialectOf(file),
    isComponentText: COMPONENT_FILE.test(file) || undefined,
    findPackage: packagesFor(file),
  };
}
