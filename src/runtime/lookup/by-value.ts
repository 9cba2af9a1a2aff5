// From what a test holds (a namespace, exports, or a wrapper of them) to the module's record.
import { ambiguous } from '../../errors';
import { cellsOf } from '../cells/bindings';
import type { Found, Host } from '../host';
import { hasOwn, hasTag, isObject, keys } from '../intrinsics';
import { giveNamespace, modulesExporting, sharedModules } from '../registry/modules';
import type { ModuleRecord } from '../registry/records';
import { findByTrial } from './by-trial';

type Exports = Record<string, unknown>;

/** What a loader or a compiler adds when it wraps CommonJS for `import * as`. */
const WRAPPER_NAMES = ['default', '__esModule', 'module.exports'];

/**
 * An index.js of just `module.exports = require('./cart')` has none. So a test that passes those
 * exports means cart.js.
 */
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

const chooseRecord = (records: ModuleRecord[]): Found | undefined =>
  chooseExporter(records.map((record) => ({ id: record.id, record })));

function findNamespace(value: Exports, host: Host): Found | undefined {
  const found = hasTag(value, 'Module') ? chooseRecord(findByTrial(value, host)) : undefined;
  if (found?.record) giveNamespace(found.record, value);
  return found;
}

/** A module may have replaced its exports after its tail had run. */
const lateExporters = (value: Exports): ModuleRecord[] =>
  sharedModules().filter(({ module }) => module?.exports === value);

const findByIdentity = (value: Exports, host: Host): Found | undefined =>
  chooseRecord(modulesExporting(value)) ??
  findNamespace(value, host) ??
  chooseRecord(lateExporters(value)) ??
  host.find?.(value, host);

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
