// Finds a module in Node's cache, for a value that the registry does not know.
import { pathToFileURL } from 'node:url';
import { toPath } from '../../../config/paths';
import type { Found } from '../../../runtime/host';
import {
  getOwnPropertyDescriptor,
  hasOwn,
  hasTag,
  is,
  isObject,
  keys,
} from '../../../runtime/intrinsics';
import { chooseExporter } from '../../../runtime/lookup/by-value';
import { moduleById, sharedModules } from '../../../runtime/registry/modules';
import { NodeModule } from '../node-module';

type Exports = Record<string, unknown>;

function findByExports(matches: (exports: unknown) => boolean): Found | undefined {
  const byFile = new Map<string, Found>();

  for (const key of keys(NodeModule._cache)) {
    if (!matches(NodeModule._cache[key]?.exports)) continue;
    const file = toPath(key);
    // An ES module that was required is registered under its URL.
    const record = moduleById(file) ?? moduleById(pathToFileURL(file).href);
    byFile.set(file, { id: file, record });
  }
  for (const record of sharedModules()) {
    if (matches(record.module?.exports)) byFile.set(toPath(record.id), { id: record.id, record });
  }
  return chooseExporter([...byFile.values()]);
}

const exportedNames = (value: object): string[] =>
  keys(value).filter((key) => key !== '__esModule');

const isFlaggedAsModule = (value: unknown): value is Exports =>
  isObject(value) && hasOwn(value, '__esModule');

function hasSameExports(exports: Exports, other: Exports, namesOfOther: string[]): boolean {
  if (exportedNames(exports).length !== namesOfOther.length) return false;
  return namesOfOther.every((key) => hasOwn(exports, key) && is(exports[key], other[key]));
}

/** esbuild wraps a compiled ES module in getters that keep no link to it, so values must tell. */
function findBehindGetters(wrapper: Exports): Found | undefined {
  if (!isFlaggedAsModule(wrapper)) return undefined;
  const names = exportedNames(wrapper);
  if (!names.every((key) => getOwnPropertyDescriptor(wrapper, key)?.get)) return undefined;

  return findByExports(
    (exports) => isFlaggedAsModule(exports) && hasSameExports(exports, wrapper, names),
  );
}

/** What require() gives for an ES module with a default export is a second namespace around the first. */
function findBySecondNamespace(namespace: Exports): Found | undefined {
  if (!hasTag(namespace, 'Module')) return undefined;
  const names = exportedNames(namespace);
  if (!names.includes('default')) return undefined;

  return findByExports(
    (exports) =>
      isFlaggedAsModule(exports) &&
      hasTag(exports, 'Module') &&
      hasSameExports(exports, namespace, names),
  );
}

export const findLoaded = (value: object): Found | undefined =>
  findByExports((exports) => exports === value) ??
  findBehindGetters(value as Exports) ??
  findBySecondNamespace(value as Exports);
