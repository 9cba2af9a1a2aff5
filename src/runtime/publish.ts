import { notPublished } from '../warnings';
import { cellsOf } from './cells';
import { defineProperty, isObject } from './intrinsics';
import { writeCell } from './journal';
import type { Cell, ModuleRecord, Registry } from './types';

/** Defines the export, or says why it cannot. */
function tryToPublish(cell: Cell, record: ModuleRecord, registry: Registry): string | undefined {
  const { module } = record;
  const name = cell.facts.publishAs!;
  if (!module) return "the file has its own 'module'";
  const { exports } = module;
  if (!isObject(exports)) return 'module.exports is not an object';
  if (registry.byExports.get(exports)!.length > 1 || registry.isForeign?.(exports, module)) {
    return 'module.exports belongs to another module';
  }
  try {
    if (name in exports) return `module.exports already has '${name}'`;
    // Not configurable: a stub that redefined it would silently miss the binding.
    defineProperty(exports, name, {
      get: () => cell.read(),
      set: (value) => void writeCell(registry, cell, value, false),
    });
    return undefined;
  } catch {
    return 'module.exports is frozen, sealed or a Proxy that refuses it';
  }
}

/** Makes a CommonJS module's published names properties of its exports. */
export function publish(record: ModuleRecord, registry: Registry): void {
  for (const cell of cellsOf(record, registry).values()) {
    const { name, publishAs, tagLine } = cell.facts;
    if (publishAs === undefined) continue;
    const obstacle = tryToPublish(cell, record, registry);
    if (obstacle && tagLine) registry.warn(notPublished(`${record.id}:${tagLine}`, name, obstacle));
  }
}
