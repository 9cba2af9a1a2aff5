// Finds a registered module by a relative path, where there is no resolver or it does not know
// the extensions that the host tries.
import { sharedModules } from '../registry/modules';

/** A path without its extension and a last `/index`. A query stays, since it makes another instance. */
export const stemOf = (path: string): string =>
  path.replace(/\\/g, '/').replace(/(?:\/index)?\.[cm]?[jt]sx?(?=$|\?)/, '');

/** Does the work of `path.join`, which a browser lacks. */
function joinToFolderOf(importer: string, specifier: string): string {
  const parts = importer.split(/[\\/]/).slice(0, -1);
  for (const part of specifier.split('/')) {
    if (part === '.' || part === '') continue;

    const canClimb = parts.length > 0 && parts.at(-1) !== '..';
    if (part === '..' && canClimb) parts.pop();
    else parts.push(part);
  }
  return parts.join('/');
}

/** The ids of the registered modules that a specifier could name, with any extension. */
export function idsByPath(specifier: string, importer: string): string[] {
  const path = specifier.startsWith('.') ? joinToFolderOf(importer, specifier) : specifier;
  // The second stem drops an `/index` that was written with no extension.
  const stems = [stemOf(path), stemOf(`${path}.js`)];
  return sharedModules()
    .map(({ id }) => id)
    .filter((id) => stems.includes(stemOf(id)));
}
