// How the published names of a CommonJS module get onto its exports, and into an import of it.
import { warn } from '../../config/log';
import { withBuiltins } from '../../isolation';
import { cellsOf } from '../../runtime/cells/bindings';
import { hasOwn, isObject } from '../../runtime/intrinsics';
import { publish } from '../../runtime/publish';
import { moduleById, noteExports } from '../../runtime/registry/modules';
import type { CommonJsModule, ModuleRecord } from '../../runtime/registry/records';
import { builtinWith } from './capabilities';

/** Whether another module, a builtin or one that is not ours, owns these exports. */
function isForeign(exports: object, module: CommonJsModule): boolean {
  if (exports === globalThis) return true;
  const { children = [] } = module as Partial<NodeJS.Module>;
  return children.some((child) => child.exports === exports) || builtinWith(exports) !== undefined;
}

export function publishInNode(record: ModuleRecord): void {
  withBuiltins(() => publish(record, { warn, isForeign }));
}

function readPublished(record: ModuleRecord, name: string): unknown {
  const cells = [...cellsOf(record).values()];
  return cells.find(({ facts }) => facts.publishAs === name)?.read();
}

/**
 * A facade (hooks/esm/imported-commonjs.ts) calls this as it runs. The handle then takes the facade
 * for its module. It gives the reader of the published names.
 */
export function joinFacade(
  file: string,
  facade: object,
  exports: unknown,
): (name: string) => unknown {
  const record = moduleById(file);
  if (record) noteExports(facade, record);

  return (name) => {
    if (isObject(exports) && hasOwn(exports, name)) return exports[name];
    // A name that could not be put on the exports is read from its binding.
    return record && withBuiltins(() => readPublished(record, name));
  };
}
