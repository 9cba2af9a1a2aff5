import type { Found, Host } from '../host';
import { firstModuleOf, moduleById } from '../registry/modules';
import { fileOfAlias } from '../registry/runner';

export function findBySpecifier(specifier: string, host: Host): Found {
  const file = fileOfAlias(specifier);
  const aliased = file ? moduleById(file) : undefined;
  if (aliased) return { id: aliased.id, record: aliased };

  const ids = host.resolve(specifier);
  const record = firstModuleOf(ids);
  return record ? { id: record.id, record } : { id: ids[0] };
}
