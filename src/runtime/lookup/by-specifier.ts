import { notCurrent } from '../../errors';
import type { Found, Host } from '../host';
import { moduleById, sharedModules } from '../registry/modules';
import type { ModuleRecord } from '../registry/records';
import { runnerLookup } from '../registry/runner';

/** The instance that an import of this id would give now, if that has run. */
export function currentInstance(id: string, host: Host): ModuleRecord | undefined {
  const ofHost = host.currentInstance ? host.currentInstance(id) : moduleById(id);
  const runner = runnerLookup();
  return ofHost && runner ? runner.currentInstance(ofHost) : ofHost;
}

export function findBySpecifier(specifier: string, host: Host): Found {
  const ids = runnerLookup()?.resolve(specifier, host.callerFile?.()) ?? host.resolve(specifier);
  for (const id of ids) {
    const record = currentInstance(id, host);
    if (record) return { id, record };
    if (moduleById(id)) throw notCurrent(id);
  }
  return { id: ids[0] };
}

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

/**
 * The ids of the registered modules that a specifier could name: './cart' finds cart.ts or cart/index.js.
 * It is for where there is no resolver, or one that does not know the extensions that the host tries.
 */
export function idsByPath(specifier: string, importer: string): string[] {
  const path = specifier.startsWith('.') ? joinToFolderOf(importer, specifier) : specifier;
  // The second stem drops an `/index` that was written with no extension.
  const stems = [stemOf(path), stemOf(`${path}.js`)];
  return sharedModules()
    .map(({ id }) => id)
    .filter((id) => stems.includes(stemOf(id)));
}
