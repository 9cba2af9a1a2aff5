// What the handle of a copy knows of its imports.
import { instanceKey, type ModuleInfo } from '../../mocks/modules';
import type { AwaitedCopy } from '../../runtime/registry/copies';
import type { Load } from '../vm/runner';

/** A runner's transform has made every import writable that it can, so none needs its source. */
export function awaitedCopyOf({ runner, records }: Load, info: ModuleInfo): AwaitedCopy {
  const via = info.kind === 'module' ? 'import' : 'require';
  return {
    links: {
      dependency(specifier) {
        const { target } = runner.resolve(specifier, info.target.id, via);
        return target && (records.get(target.url) ?? records.get(target.id));
      },
      sourceOfImport: () => ({ kind: 'real' }),
    },
    onRecord: (record) => records.set(instanceKey(info), record),
  };
}
