import { isObject } from '../../runtime/intrinsics';

/** False for a module that is of no use to an importer, as a test file is. */
export function hasExports(exports: unknown): boolean {
  if (!isObject(exports) || typeof exports === 'function') return true;
  const isBlank = [null, Object.prototype].includes(Object.getPrototypeOf(exports));
  return !isBlank || Object.getOwnPropertyNames(exports).some((name) => name !== '__esModule');
}
