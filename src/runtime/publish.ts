// An ES module publishes a name by exporting it. CommonJS may assign its exports at any time, so
// its published names are put on them here, once its body has run.
import { notPublished, type Warning } from '../warnings';
import { cellsOf } from './cells/bindings';
import type { Cell } from './cells/types';
import { defineProperty, isObject } from './intrinsics';
import { modulesExporting } from './registry/modules';
import type { CommonJsModule, ModuleRecord } from './registry/records';
import { assignCell } from './undo/layers';

export interface PublishingHost {
  warn(warning: Warning): void;
  /** Whether the exports are those of a module that the registry does not know, such as a builtin. */
  isForeign?(exports: object, module: CommonJsModule): boolean;
}

type Destination = { exports: object } | { obstacle: string };

function destinationOf({ module }: ModuleRecord, host: PublishingHost): Destination {
  if (!module) return { obstacle: "the file has its own 'module'" };

  const { exports } = module;
  if (!isObject(exports)) return { obstacle: 'module.exports is not an object' };

  const isShared = modulesExporting(exports).length > 1 || host.isForeign?.(exports, module);
  return isShared ? { obstacle: 'module.exports belongs to another module' } : { exports };
}

/** Defines the export, or says why it cannot. */
function tryToDefine(destination: Destination, name: string, cell: Cell): string | undefined {
  if ('obstacle' in destination) return destination.obstacle;
  const { exports } = destination;
  try {
    if (name in exports) return `module.exports already has '${name}'`;
    // It is not configurable, since a stub that redefined it would silently miss the binding.
    defineProperty(exports, name, {
      get: () => cell.read(),
      set: (value) => assignCell(cell, value),
    });
    return undefined;
  } catch {
    return 'module.exports is frozen, sealed or a Proxy that refuses it';
  }
}

export function publish(record: ModuleRecord, host: PublishingHost): void {
  const destination = destinationOf(record, host);
  for (const cell of cellsOf(record).values()) {
    const { name, publishAs, tagLine } = cell.facts;
    if (publishAs === undefined) continue;

    const obstacle = tryToDefine(destination, publishAs, cell);
    // Only a tag asks for this very name. `all` publishes whatever it can, in silence.
    if (obstacle && tagLine) host.warn(notPublished(`${record.id}:${tagLine}`, name, obstacle));
  }
}
