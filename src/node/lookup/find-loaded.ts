// Finds a module in Node's cache, for a value that the registry does not know.
import { getOwnPropertyDescriptor, hasOwn, is, isObject, keys } from '../../runtime/intrinsics';
import { hasTag, theOne } from '../../runtime/lookup';
import { getRegistry } from '../../runtime/registry';
import type { Found } from '../../runtime/types';
import { pathToFileURL } from 'node:url';
import { NodeModule } from '../node-module';
import { toPath } from '../paths';

type Exports = Record<string, unknown>;

function loadedWhere(test: (exports: unknown) => boolean): Found | undefined {
  const registry = getRegistry();
  const found = new Map<string, Found>();
  for (const key of keys(NodeModule._cache ?? {})) {
    if (!test(NodeModule._cache[key]?.exports)) continue;
    // What require() gives for an ES module may be a wrapper of its namespace.
    const id = toPath(key);
    found.set(id, {
      id,
      record: registry.byId.get(id) ?? registry.byId.get(pathToFileURL(id).href),
    });
  }
  for (const record of registry.byId.values()) {
    const { id } = record;
    if (test(record.module?.exports)) found.set(toPath(id), { id, record });
  }
  return theOne([...found.values()], registry);
}

const exportedNames = (value: object): string[] =>
  keys(value).filter((key) => key !== '__esModule');

const hasSame = (exports: Exports, other: Exports, names: string[]): boolean =>
  exportedNames(exports).length === names.length &&
  names.every((key) => hasOwn(exports, key) && is(exports[key], other[key]));

/** esbuild wraps a compiled ES module in getters that keep no link to it, so values must tell. */
function findByValues(wrapper: Exports): Found | undefined {
  if (!hasOwn(wrapper, '__esModule')) return undefined;
  const names = exportedNames(wrapper);
  if (!names.every((key) => getOwnPropertyDescriptor(wrapper, key)!.get)) return undefined;
  return loadedWhere(
    (exports) =>
      isObject(exports) && hasOwn(exports, '__esModule') && hasSame(exports, wrapper, names),
  );
}

/** What require() gives for an ES module with a default export is a second namespace around the first. */
function findByOtherNamespace(namespace: Exports): Found | undefined {
  const names = hasTag(namespace, 'Module') ? exportedNames(namespace) : [];
  if (!names.includes('default')) return undefined;
  return loadedWhere(
    (exports) =>
      isObject(exports) &&
      hasTag(exports, 'Module') &&
      hasOwn(exports, '__esModule') &&
      hasSame(exports, namespace, names),
  );
}

export const findLoaded = (value: object): Found | undefined =>
  loadedWhere((exports) => exports === value) ??
  findByValues(value as Exports) ??
  findByOtherNamespace(value as Exports);
