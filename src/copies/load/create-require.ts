// A copy's `createRequire` must keep to the mocks, as its `require` does.
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { toPath } from '../../config/paths';
import { overlay, overridesOf } from '../../mocks/doubles/overlay';
import type { ModuleInfo, Request } from '../../mocks/modules';

/** The file that `createRequire(location)` resolves from. */
function baseFileOf(location: string | URL): string {
  // This throws Node's own error for what is no path.
  createRequire(location);
  const path = toPath(location);
  const isFolder = path.endsWith(sep) || path.endsWith('/');
  return isFolder ? join(path, 'noop.js') : path;
}

export const asksForCreateRequire = (importer: ModuleInfo, { target }: Request): boolean =>
  target?.id === 'node:module' && Boolean(importer.outline()?.createsRequire);

/** The host's `node:module`, whose `createRequire` gives what `requireFrom` does for a file. */
export function withCreateRequire(
  real: object,
  requireFrom: (file: string) => NodeJS.Require,
): object {
  const routed = (location: string | URL): NodeJS.Require => requireFrom(baseFileOf(location));
  return overlay(real, overridesOf({ createRequire: routed }), { writesThrough: true });
}
