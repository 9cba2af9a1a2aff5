// Loads shared modules on behalf of a copy.
import { importModule } from '../../node/dynamic-code';
import { isFailure, requireFrom, resolveVia } from '../../node/lookup/resolve';
import type { Attributes } from '../../node/channel/protocol';

export function importReal(
  specifier: string,
  importer: string,
  options?: ImportCallOptions,
): Promise<unknown> {
  const target = resolveVia(specifier, importer, 'import', options?.with as Attributes | undefined);
  if (!isFailure(target)) return importModule(target.url, options);
  const error: NodeJS.ErrnoException = new Error(target.failure.message);
  error.code = target.failure.code;
  return Promise.reject(error);
}

let wantedReal: string | undefined;

/** Tells `mock()`, once, that this require is for the real module behind a mock. */
export function takeWishForReal(specifier: string): boolean {
  const isWanted = wantedReal === specifier;
  wantedReal = undefined;
  return isWanted;
}

/** A shared module's exports, even while `mock()` has it replaced. */
export function requireReal(id: string): unknown {
  wantedReal = id;
  try {
    return requireFrom(__filename)(id);
  } finally {
    wantedReal = undefined;
  }
}
