// Loads shared modules on behalf of a copy or a mock.
import type { Attributes } from '../../../mocks/modules';
import { importModule } from '../code-cache/uncached';
import { requireFrom, resolve } from '../lookup/resolve';

export const attributesIn = (options?: ImportCallOptions): Attributes | undefined =>
  options?.with as Attributes | undefined;

/** An `import()` as `importer` would have made it. */
export async function importShared(
  specifier: string,
  importer: string,
  options?: ImportCallOptions,
): Promise<unknown> {
  const { target, failure } = resolve(specifier, importer, 'import', attributesIn(options));
  if (failure) throw Object.assign(new Error(failure.message), { code: failure.code });
  return importModule(target.url, options);
}

/** The module that `requireShared` is asking Node for at this moment. */
let wantedPastMocks: string | undefined;

/** A shared module's exports, even while `mock()` has it replaced. */
export function requireShared(id: string): unknown {
  wantedPastMocks = id;
  try {
    return requireFrom(__filename)(id);
  } finally {
    wantedPastMocks = undefined;
  }
}

/** Whether a `require` is that of `requireShared`. It is true once, and not for that module's own calls. */
export function takeWishForShared(specifier: string): boolean {
  const isWanted = wantedPastMocks === specifier;
  wantedPastMocks = undefined;
  return isWanted;
}
