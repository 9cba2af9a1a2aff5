// One mock serves `import` and `require`. These are the rules by which each of them sees it.
import { missingExport } from '../../errors';
import { create, hasOwn, isObject } from '../../runtime/intrinsics';
import { overlay, propertyNames } from '../../runtime/overlay';
import type { Double } from '.';
import type { ModuleInfo } from '../plan/module-info';

/** Whether a mock offers a name, by itself or through its class. */
const offers = (value: unknown, name: string): value is Record<string, unknown> =>
  isObject(value) && name in value && (hasOwn(value, name) || !(name in Function.prototype));

/**
 * The exports of a mock as an ES module. `real` is the kind of module that it stands for, and
 * `wanted` are the names that the importer needs.
 */
export function asNamespace(
  { value, kept }: Double,
  real: ModuleInfo['kind'] | undefined,
  wanted: string[],
): Map<string, unknown> {
  const exports = new Map<string, unknown>();
  const isExportsObject = typeof value === 'object' && value !== null;
  const listed = isExportsObject || (kept && isObject(value)) ? propertyNames(value) : [];
  for (const name of [...listed, ...wanted]) {
    if (name !== '__esModule' && offers(value, name)) exports.set(name, value[name]);
  }
  // Importing anything but an ES module gives the whole of it as the default.
  const showsRealDefault = kept && real !== 'module' && !kept.replaced.includes('default');
  if (!isExportsObject || showsRealDefault || (real !== 'module' && !exports.has('default'))) {
    exports.set('default', value);
  }
  return exports;
}

export function assertOffers(
  exports: { has(name: string): boolean },
  wanted: string[],
  specifier: string,
  importer: string,
): void {
  const lacking = wanted.find((name) => !exports.has(name));
  if (lacking !== undefined) throw missingExport(specifier, importer, lacking);
}

/**
 * What `require` gives for a mock. `imported` are the names of an `import` that a compiler turned
 * into this `require`: its helpers find a default export only beside `__esModule`.
 */
export function asRequired(
  { value }: Double,
  real: ModuleInfo['kind'] | undefined,
  imported: string[] | undefined,
  specifier: string,
  importer: string,
): unknown {
  if (real === 'module' && (typeof value !== 'object' || value === null)) {
    value = overlay(create(null) as object, { default: value });
  }
  if (!imported) return value;
  const has = (name: string): boolean =>
    offers(value, name) || (name === 'default' && !offers(value, '__esModule'));
  assertOffers({ has }, imported, specifier, importer);
  const needsFlag = typeof value === 'object' && offers(value, 'default') && !value.__esModule;
  return needsFlag ? overlay(value as object, { __esModule: true }) : value;
}
