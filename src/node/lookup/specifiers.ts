// Specifiers as the handle takes them.
import { registeredNear } from '../../runtime/paths';
import { unresolvedModule } from '../../errors';
import { callerFile } from './caller';
import { toPath, withOtherDriveCase } from '../paths';
import { isFailure, resolveEitherWay, resolveVia, viaOf } from './resolve';
import { nodeRegistry } from '../state';

/** The ids that a loaded module may have, the caller's own way of loading it first. */
export function idsOf(specifier: string, parent = callerFile()): string[] {
  const via = viaOf(parent);
  const found = resolveEitherWay(specifier, parent, via);
  if (isFailure(found)) {
    const nearby = registeredNear(specifier, parent, nodeRegistry());
    if (nearby.length > 0) return nearby;
    throw unresolvedModule(specifier, parent, found.failure.message);
  }
  const ids =
    via === 'import' || specifier.includes('?') ? [found.url, found.id] : [found.id, found.url];
  if (nodeRegistry().hooks.esmGeneration === 0) return withOtherDriveCase(ids);
  const other = resolveVia(specifier, parent, via === 'import' ? 'require' : 'import');
  return withOtherDriveCase(isFailure(other) ? ids : [...ids, other.url, other.id]);
}

export function dependencyIds(specifier: string, importer: string): string[] {
  try {
    return idsOf(specifier, toPath(importer));
  } catch {
    return [];
  }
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
