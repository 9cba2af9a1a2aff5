// Loads shared modules on behalf of a copy or a mock.
import type { Namespace } from '../../../copies/host';
import { targetOrThrow, type Attributes } from '../../../mocks/modules';
import { importModule } from '../code-cache/uncached';
import { requireFrom, resolve } from '../lookup/resolve';

export const attributesIn = (options?: ImportCallOptions): Attributes | undefined =>
  options?.with as Attributes | undefined;

/** An `import()` as `importer` would have made it. */
export async function importShared(
  specifier: string,
  importer: string,
  options?: ImportCallOptions,
): Promise<Namespace> {
  const target = targetOrThrow(resolve(specifier, importer, 'import', attributesIn(options)));
  return importModule(target.url, options);
}

/** No `mock()` answers a `require` that a file of ours makes. */
export const requireShared = (id: string): unknown => requireFrom(__filename)(id);
