// Specifiers as the handle takes them.
import { dirname, join, resolve } from 'node:path';
import { unresolvedModule } from '../../errors';
import { SOURCE_FILE } from '../../transform/dialect';
import { callerFile } from './caller';
import { toPath } from '../paths';
import { isFailure, resolveEitherWay, resolveVia, viaOf } from './resolve';
import { nodeRegistry } from '../state';

/** In Jest and Vitest, Node may not know the extensions that the runner tries. */
function registeredNear(specifier: string, parent: string): string[] {
  const stem = resolve(dirname(parent), specifier).replace(SOURCE_FILE, '');
  const stems = [stem, join(stem, 'index')];
  return [...nodeRegistry().byId.keys()].filter((id) =>
    stems.includes(id.replace(SOURCE_FILE, '')),
  );
}

/** The ids that a loaded module may have, the caller's own way of loading it first. */
export function idsOf(specifier: string): string[] {
  const parent = callerFile();
  const via = viaOf(parent);
  const found = resolveEitherWay(specifier, parent, via);
  if (isFailure(found)) {
    const nearby = registeredNear(specifier, parent);
    if (nearby.length > 0) return nearby;
    throw unresolvedModule(specifier, parent, found.failure.message);
  }
  const ids =
    via === 'import' || specifier.includes('?') ? [found.url, found.id] : [found.id, found.url];
  if (nodeRegistry().hooks.esmGeneration === 0) return ids;
  const other = resolveVia(specifier, parent, via === 'import' ? 'require' : 'import');
  return isFailure(other) ? ids : [...ids, other.url, other.id];
}

const identities = new Map<string, Map<string, string>>();

export function identify(specifier: string, importer: string): string | undefined {
  if (!identities.has(importer)) identities.set(importer, new Map());
  const known = identities.get(importer)!;
  if (!known.has(specifier)) {
    const file = toPath(importer);
    const found = resolveEitherWay(
      specifier,
      file,
      importer.startsWith('file:') ? viaOf(file) : 'require',
    );
    if (!isFailure(found)) known.set(specifier, found.id);
  }
  return known.get(specifier);
}
