// Reads one file as the hook would, without running it.
import { readFileSync } from 'node:fs';
import { withoutByteOrderMark } from '../config/files';
import { COMPONENT_FILE, dialectOf } from '../transform/dialect';
import type { TransformInput } from '../transform/types';
import { formatOf } from '../pipeline/formats';
import { packagesFor } from '../pipeline/project-packages';

export function requestFor(
  file: string,
): Pick<
  TransformInput,
  'file' | 'code' | 'format' | 'dialect' | 'isComponentText' | 'findPackage'
> {
  return {
    file,
    code: withoutByteOrderMark(readFileSync(file, 'utf8')),
    format: formatOf(file),
    dialect: dialectOf(file),
    isComponentText: COMPONENT_FILE.test(file) || undefined,
    findPackage: packagesFor(file),
  };
}
