import { notPublished, type Warning } from '../warnings';
import { cellsOf } from './cells';
import { defineProperty, isObject } from './intrinsics';
import { writeCell } from './journal';
import type { Cell, CommonJsModule, ModuleRecord, Registry } from './types';
import { recordsOf } from './registry';

export interface PublishingHost {
  warn(warning: Warning): void;
  /** Runs `work` where no stub of a test's can disturb it. */
  guard?(work: () => void): void;
  /** Whether the exports are those of a module that the registry does not know, such as a builtin. */
  isForeign?(exports: object, module: CommonJsModule): boolean;
}

function obstacleOf(
  { module }: ModuleRecord,
  registry: Registry,
  host: PublishingHost,
): string | undefined {
  if (!module) return "the file has its own 'module'";
  const { exports } = module;
  if (!isObject(exports)) return 'module.exports is not an object';
  const isShared = recordsOf(registry, exports).length > 1 || host.isForeign?.(exports, module);
  return isShared ? 'module.exports belongs to another module' : undefined;
}

/** Defines the export, or says why it cannot. */
function tryToDefine(exports: object, cell: Cell, registry: Registry): string | undefined {
  const name = cell.facts.publishAs!;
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

/** Lets the registry make a CommonJS module's published names properties of its exports. */
export function enablePublishing(registry: Registry, host: PublishingHost): void {
  const publish = (record: ModuleRecord): void => {
    const general = obstacleOf(record, registry, host);
    for (const cell of cellsOf(record, registry).values()) {
      const { name, publishAs, tagLine } = cell.facts;
      if (publishAs === undefined) continue;
      const obstacle = general ?? tryToDefine(record.module!.exports as object, cell, registry);
      if (obstacle && tagLine) host.warn(notPublished(`${record.id}:${tagLine}`, name, obstacle));
    }
  };
  registry.publish = (record) => (host.guard ? host.guard(() => publish(record)) : publish(record));
}
