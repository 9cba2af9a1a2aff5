// One double serves `import` and `require`. These are the rules by which each of them sees it.
import { missingExport } from '../../errors';
import { create } from '../../runtime/intrinsics';
import { isInstance, offers } from './names';
import { overlay, overridesOf } from './overlay';
import { detached } from './receivers';

export interface Double {
  /** The exports, as `require` would give them. */
  value: unknown;
  /** It stands for an ES module, which has a default export only if it says so. */
  isModule: boolean;
  /** The whole of it is the default export, even if it has a property of that name. */
  isOwnDefault: boolean;
}

const isExportsObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

export function hasExport({ value, isModule }: Double, name: string): boolean {
  if (name !== 'default') return offers(value, name);
  return !isModule || !isExportsObject(value) || offers(value, name) || value.default !== undefined;
}

export function exportOf({ value, isModule, isOwnDefault }: Double, name: string): unknown {
  if (name === 'module.exports' && !isModule) return value;
  if (name !== 'default') return offers(value, name) ? detached(value, name) : undefined;
  const isWhole = isOwnDefault || !isExportsObject(value) || !(isModule || offers(value, name));
  return isWhole ? value : value.default;
}

/** What an importer asks of one specifier, as far as its text shows. */
export interface Need {
  specifier: string;
  importer: string;
  /** The names of an `import` that a compiler turned into this `require`. */
  imported?: string[];
  /** It takes functions off the module, and so calls them with no `this`. */
  detaches?(): boolean;
}

export function asRequired({ value, isModule }: Double, need: Need): unknown {
  const { specifier, importer, imported, detaches } = need;
  if (isModule && !isExportsObject(value)) {
    value = overlay(create(null) as object, overridesOf({ default: value }));
  }
  const lacking = imported?.find(
    (name) => !offers(value, name) && !(name === 'default' && !offers(value, '__esModule')),
  );
  if (lacking !== undefined) throw missingExport(specifier, importer, lacking);
  if (
    isInstance(value) &&
    !Array.isArray(value) &&
    (imported?.some((name) => name !== 'default') || detaches?.())
  ) {
    value = overlay(value, { ...overridesOf(value), names: () => [] }, { writesThrough: true });
  }
  // A compiler's helpers find a default export only beside `__esModule`.
  const needsFlag =
    imported && isExportsObject(value) && offers(value, 'default') && !value.__esModule;
  return needsFlag
    ? overlay(value as object, overridesOf({ __esModule: true }), { writesThrough: true })
    : value;
}
