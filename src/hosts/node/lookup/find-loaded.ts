// Finds a module in Node's cache: by its id, or for a value that the registry does not know.
import { pathToFileURL } from 'node:url';
import { toPath } from '../../../config/paths';
import type { Found, Host } from '../../../runtime/host';
import {
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  hasOwn,
  hasTag,
  is,
  isObject,
  keys,
} from '../../../runtime/intrinsics';
import { trialWrite } from '../../../runtime/lookup/by-trial';
import { chooseExporter } from '../../../runtime/lookup/by-value';
import {
  isHeldByLoader,
  moduleById,
  recordOfModule,
  sharedModules,
} from '../../../runtime/registry/modules';
import type { ModuleRecord } from '../../../runtime/registry/records';
import { NodeModule } from '../internals';

type Exports = Record<string, unknown>;

/** A test or a tool may have put another instance in `require.cache`, or taken this one out. */
export function cachedInstance(id: string): ModuleRecord | undefined {
  const cached = recordOfModule(NodeModule._cache[id]);
  if (cached) return cached;
  const last = moduleById(id);
  return last && isHeldByLoader(last) ? undefined : last;
}

function loadedWithExports(matches: (exports: unknown) => boolean): Found[] {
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
  return [...byFile.values()];
}

/** Of the modules that have the same values as a wrapper, the one whose writes are seen through it. */
function chooseWrapped(candidates: Found[], wrapper: Exports, host: Host): Found | undefined {
  const verdicts = candidates.map(({ record }) => record && trialWrite(record, wrapper, host));
  const seen = candidates.filter((_, index) => verdicts[index] === true);
  const untried = candidates.filter((_, index) => verdicts[index] === undefined);
  return chooseExporter(seen.length > 0 ? seen : untried);
}

/** Published names count too, which in CommonJS are not enumerable. */
const exportedNames = (value: object): string[] =>
  getOwnPropertyNames(value).filter((key) => key !== '__esModule');

const isFlaggedAsModule = (value: unknown): value is Exports =>
  isObject(value) && hasOwn(value, '__esModule');

function hasSameExports(exports: Exports, other: Exports, namesOfOther: string[]): boolean {
  if (exportedNames(exports).length !== namesOfOther.length) return false;
  return namesOfOther.every((key) => hasOwn(exports, key) && is(exports[key], other[key]));
}

/** esbuild wraps a compiled ES module in getters that keep no link to it, so values must tell. */
function behindGetters(wrapper: Exports): Found[] {
  if (!isFlaggedAsModule(wrapper)) return [];
  const names = exportedNames(wrapper);
  if (!names.every((key) => getOwnPropertyDescriptor(wrapper, key)?.get)) return [];

  return loadedWithExports(
    (exports) => isFlaggedAsModule(exports) && hasSameExports(exports, wrapper, names),
  );
}

/** What require() gives for an ES module with a default export is a second namespace around the first. */
function behindSecondNamespace(namespace: Exports): Found[] {
  if (!hasTag(namespace, 'Module')) return [];
  const names = exportedNames(namespace);
  if (!names.includes('default')) return [];

  return loadedWithExports(
    (exports) =>
      isFlaggedAsModule(exports) &&
      hasTag(exports, 'Module') &&
      hasSameExports(exports, namespace, names),
  );
}

export function findLoaded(value: object, host: Host): Found | undefined {
  const itself = chooseExporter(loadedWithExports((exports) => exports === value));
  if (itself) return itself;

  const wrapper = value as Exports;
  const alike = [...behindGetters(wrapper), ...behindSecondNamespace(wrapper)];
  return chooseWrapped(alike, wrapper, host);
}
