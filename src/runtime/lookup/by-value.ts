// From what a test holds (a namespace, exports, or a wrapper of them) to the module's record.
import { ambiguous } from '../../errors';
import { cellsOf } from '../cells/bindings';
import type { Found, Host } from '../host';
import { hasOwn, hasTag, isObject, keys } from '../intrinsics';
import { modulesExporting, sharedModules } from '../registry/modules';
import type { ModuleRecord } from '../registry/records';
import { findByExportedNames } from './by-exported-names';

type Exports = Record<string, unknown>;

/** What a loader or a compiler adds when it wraps CommonJS for `import * as`. */
const WRAPPER_NAMES = ['default', '__esModule', 'module.exports'];

/** A file that only passes another's exports on has nothing that a test could mean. */
function hasOwnBindings({ record }: Found): boolean {
  if (!record) return true;
  const cells = [...cellsOf(record).values()];
  return cells.some(({ facts }) => !facts.from && facts.kind !== 'global');
}

/** Of the modules that have one value as their exports, the one that a test means. */
export function chooseExporter(candidates: Found[]): Found | undefined {
  if (candidates.length <= 1) return candidates[0];

  const meant = candidates.filter(hasOwnBindings);
  if (meant.length > 1) throw ambiguous(meant.map(({ id }) => id));
  return meant[0] ?? candidates[0];
}

function recordsOf(value: Exports): ModuleRecord[] {
  const known = modulesExporting(value);
  if (known.length > 0) return known;

  const matched = hasTag(value, 'Module') ? findByExportedNames(value) : undefined;
  if (matched) return [matched];

  // A module may have replaced its exports after its tail had run.
  return sharedModules().filter(({ module }) => module?.exports === value);
}

function findByIdentity(value: Exports, host: Host): Found | undefined {
  const candidates = recordsOf(value).map((record) => ({ id: record.id, record }));
  return chooseExporter(candidates) ?? host.find?.(value);
}

/** The exports of a CommonJS module, if `value` is no more than a namespace around them. */
function wrappedExports(value: Exports): Exports | undefined {
  const inner = hasOwn(value, 'default') ? value.default : undefined;
  if (!isObject(inner)) return undefined;

  const comesFromInner = (key: string): boolean =>
    WRAPPER_NAMES.includes(key) || key in inner || value[key] === undefined;
  return keys(value).every(comesFromInner) ? inner : undefined;
}

export function findByValue(value: Exports, host: Host): Found | undefined {
  const direct = findByIdentity(value, host);
  if (direct) return direct;

  const inner = wrappedExports(value);
  return inner && findByIdentity(inner, host);
}
