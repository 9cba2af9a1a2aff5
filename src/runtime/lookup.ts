// From what a test holds (a specifier, exports, or a wrapper of them) to the module's record.
import { ambiguous } from '../errors';
import { cellsOf } from './cells';
import { hasOwn, isObject, keys } from './intrinsics';
import type { Found, Host, Registry } from './types';
import { recordsOf } from './registry';
import { findUnnamed } from './unnamed';

type Exports = Record<string, unknown>;

/** Reads the tag, because jsdom and Jest each have classes of their own. */
export const hasTag = (value: object, tag: string): boolean =>
  (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === tag;

/** A file that only passes another's exports on has nothing that a test could mean. */
const hasOwnBindings = ({ record }: Found, registry: Registry): boolean =>
  !record ||
  [...cellsOf(record, registry).values()].some(
    ({ facts }) => !facts.from && facts.kind !== 'global',
  );

export function theOne(candidates: Found[], registry: Registry): Found | undefined {
  const meant =
    candidates.length > 1 ? candidates.filter((each) => hasOwnBindings(each, registry)) : [];
  if (meant.length > 1) throw ambiguous(meant.map(({ id }) => id));
  return meant[0] ?? candidates[0];
}

function aliasOf(specifier: string, { aliases, resolveInRunner }: Registry): string | undefined {
  try {
    return specifier.startsWith('.')
      ? undefined
      : (aliases.get(specifier) ?? resolveInRunner?.(specifier));
  } catch {
    return undefined;
  }
}

export function findBySpecifier(specifier: string, registry: Registry, host: Host): Found {
  const aliased = aliasOf(specifier, registry);
  const ids = aliased && registry.byId.get(aliased) ? [aliased] : host.resolve(specifier);
  const record = ids.map((id) => registry.byId.get(id)).find(Boolean);
  return { id: record?.id ?? ids[0], record };
}

function findByIdentity(value: object, registry: Registry, host: Host): Found | undefined {
  // The search finds exports that were replaced after the module had run.
  const known = recordsOf(registry, value);
  const unnamed =
    known.length === 0 && hasTag(value, 'Module') && findUnnamed(value as Exports, registry);
  if (unnamed) return { id: unnamed.id, record: unnamed };
  const records =
    known.length > 0
      ? known
      : registry.byId.values().filter(({ module }) => module?.exports === value);
  return (
    theOne(
      records.map((record) => ({ id: record.id, record })),
      registry,
    ) ?? host.find?.(value)
  );
}

export function findByValue(value: Exports, registry: Registry, host: Host): Found | undefined {
  const direct = findByIdentity(value, registry, host);
  const inner = !direct && hasOwn(value, 'default') && value.default;
  if (!isObject(inner)) return direct;
  // Node's namespace of a CommonJS module, or what a compiler makes of `import * as`.
  const comesFromInner = (key: string): boolean =>
    /^(default|__esModule|module\.exports)$/.test(key) || key in inner || value[key] === undefined;
  return keys(value).every(comesFromInner) ? findByIdentity(inner, registry, host) : undefined;
}
