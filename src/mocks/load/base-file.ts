import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { toPath } from '../../config/paths';

/** The file that `createRequire(location)` resolves from. */
export function baseFileOf(location: string | URL): string {
  // This throws Node's own error for what is no path.
  createRequire(location);
  const path = toPath(location);
  const isFolder = path.endsWith(sep) || path.endsWith('/');
  return isFolder ? join(path, 'noop.js') : path;
}
