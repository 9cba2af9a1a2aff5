// From what a test holds (a specifier, exports, or a wrapper of them) to the module's record.
import { ambiguous } from '../errors';
import { cellsOf } from './cells';
import { getOwnPropertyDescriptor, hasOwn, is, isObject, keys } from './intrinsics';
import type { Host, ModuleRecord, Registry } from './types';

type Exports = Record<string, unknown>;

/** A module that was found. It has no record if it is out of reach. */
export interface Found {
  id: string;
  record?: ModuleRecord;
}

const INTEROP_KEYS = ['default', '__esModule', 'module.exports'];

export const isNamespace = (value: object): boolean =>
  (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'Module';

/** A file that only passes another's exports on has nothing that a test could mean. */
function hasOwnBindings({ record }: Found, registry: Registry): boolean {
  if (!record) return true;
  return [...cellsOf(record, registry).values()].some(
    ({ facts }) => facts.from === undefined && facts.kind !== 'global',
  );
}

function theOne(candidates: Found[], registry: Registry): Found | undefined {
  if (candidates.length <= 1) return candidates[0];
  const meant = candidates.filter((each) => hasOwnBindings(each, registry));
  if (meant.length > 1) throw ambiguous(meant.map(({ id }) => id));
  return meant[0] ?? candidates[0];
}

export function findBySpecifier(specifier: string, registry: Registry, host: Host): Found {
  const ids = host.resolve(specifier);
  const record = ids.map((id) => registry.byId.get(id)).find(Boolean);
  return { id: record?.id ?? ids[0], record };
}

/** The loaded modules whose present exports pass a test. */
function loadedWhere(test: (exports: unknown) => boolean, registry: Registry, host: Host): Found[] {
  const found = new Map<unknown, Found>();
  for (const record of registry.byId.values()) {
    if (test(record.module?.exports)) found.set(record, { id: record.id, record });
  }
  for (const [id, exports] of host.loaded()) {
    if (!test(exports)) continue;
    const record = host
      .resolve(id)
      .map((each) => registry.byId.get(each))
      .find(Boolean);
    found.set(record ?? id, { id, record });
  }
  return [...found.values()];
}

function findByIdentity(value: object, registry: Registry, host: Host): Found | undefined {
  const records = registry.byExports.get(value);
  const candidates = records
    ? records.map((record) => ({ id: record.id, record }))
    : loadedWhere((exports) => exports === value, registry, host);
  return theOne(candidates, registry);
}

/** Node's namespace of a CommonJS module, and what tsc and esbuild make of `import * as`. */
function findByDefault(wrapper: Exports, registry: Registry, host: Host): Found | undefined {
  const inner = hasOwn(wrapper, 'default') ? wrapper.default : undefined;
  const found = isObject(inner) ? findByIdentity(inner, registry, host) : undefined;
  if (!found) return undefined;
  const cells = found.record ? [...cellsOf(found.record, registry).values()] : [];
  const comesFromInner = (key: string): boolean =>
    INTEROP_KEYS.includes(key) ||
    key in (inner as object) ||
    wrapper[key] === undefined ||
    cells.some(({ facts }) => facts.publishAs === key);
  return keys(wrapper).every(comesFromInner) ? found : undefined;
}

/** esbuild wraps a compiled ES module in getters that keep no link to it, so values must tell. */
function findByValues(wrapper: Exports, registry: Registry, host: Host): Found | undefined {
  const names = keys(wrapper).filter((key) => key !== '__esModule');
  const isWrapper =
    hasOwn(wrapper, '__esModule') &&
    names.every((key) => getOwnPropertyDescriptor(wrapper, key)!.get);
  if (!isWrapper) return undefined;
  const matches = (exports: unknown): boolean =>
    isObject(exports) &&
    hasOwn(exports, '__esModule') &&
    keys(exports).filter((key) => key !== '__esModule').length === names.length &&
    names.every((key) => hasOwn(exports, key) && is(exports[key], wrapper[key]));
  return theOne(loadedWhere(matches, registry, host), registry);
}

export function findByValue(value: Exports, registry: Registry, host: Host): Found | undefined {
  return (
    findByIdentity(value, registry, host) ??
    findByDefault(value, registry, host) ??
    findByValues(value, registry, host)
  );
}
