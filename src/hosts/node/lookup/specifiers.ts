// Specifiers as the handle takes them.
import { callerFile } from '../../../config/caller';
import { toPath } from '../../../config/paths';
import { unresolvedModule } from '../../../errors';
import { otherWay, resolveEitherWay } from '../../../mocks/host';
import { idsByPath } from '../../../runtime/lookup/by-specifier';
import { hasEsmHooks } from '../thread/esm-hooks';
import { withOtherDriveCase } from '../urls';
import { resolve, resolver, viaOf } from './resolve';

/** The ids that a loaded module may have, the parent's own way of loading it first. */
export function idsOf(specifier: string, parent = callerFile()): string[] {
  const via = viaOf(parent);
  const { target, failure } = resolveEitherWay(resolver, specifier, parent, via);
  if (failure) {
    // A runner may try extensions that Node does not.
    const nearby = idsByPath(specifier, parent);
    if (nearby.length > 0) return nearby;
    throw unresolvedModule(specifier, parent, failure.message);
  }

  // An ES module is registered under its URL, and CommonJS under its path.
  const prefersUrl = via === 'import' || specifier.includes('?');
  const ids = prefersUrl ? [target.url, target.id] : [target.id, target.url];

  const other = hasEsmHooks() ? resolve(specifier, parent, otherWay(via)).target : undefined;
  if (other) ids.push(other.url, other.id);
  return withOtherDriveCase(ids);
}

export function dependencyIds(specifier: string, importer: string): string[] {
  try {
    return idsOf(specifier, toPath(importer));
  } catch {
    return [];
  }
}

/** By the importer's id, and then by the specifier. `replaceImports` asks about every import each time. */
const identities = new Map<string, Map<string, string>>();

export function identify(specifier: string, importer: string): string | undefined {
  const known = identities.get(importer) ?? new Map<string, string>();
  identities.set(importer, known);

  if (!known.has(specifier)) {
    const file = toPath(importer);
    const via = importer.startsWith('file:') ? viaOf(file) : 'require';
    const { target } = resolveEitherWay(resolver, specifier, file, via);
    if (target) known.set(specifier, target.id);
  }
  return known.get(specifier);
}
