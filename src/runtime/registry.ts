import { REGISTRY_NAME } from '../protocol';
import { defineProperty, isObject } from './intrinsics';
import type { ModuleRecord, Registry } from './types';

const realm = globalThis as { [REGISTRY_NAME]?: Registry };

function createRegistry(): Registry {
  const add = (record: ModuleRecord, copyKey: unknown): void => {
    const adopt = registry.awaitedCopies.get(copyKey);
    if (adopt) adopt(record);
    else registry.byId.set(record.id, record);
    const exports = record.module?.exports;
    if (!isObject(exports)) return;
    const others = registry.byExports.get(exports)?.filter(({ id }) => id !== record.id) ?? [];
    registry.byExports.set(exports, [...others, record]);
  };
  const notRun = (): unknown => notRun;
  const registry: Registry = {
    realm,
    byId: new Map(),
    byExports: new WeakMap(),
    classes: new WeakMap(),
    memberCells: new WeakMap(),
    journal: new Set(),
    awaitedCopies: new Map(),
    notRun,
    esm: (id, exports, facts, access) => add({ id, facts, access, module: { exports } }, id),
    cjs(id, module = registry.running, facts, access, publishes) {
      const record = { id, facts, access, module };
      add(record, module);
      if (publishes) registry.publish!(record);
    },
    members(id, owner, facts, access) {
      const record = { id, owner, facts, access };
      registry.classes.set(owner, record).set(owner.prototype, record);
    },
  };
  return registry;
}

/** The registry, if this realm has one. Jest copies the outer realm's globals into each test's. */
export function findRegistry(): Registry | undefined {
  const registry = realm[REGISTRY_NAME];
  return registry?.realm === realm ? registry : undefined;
}

export function getRegistry(): Registry {
  if (!findRegistry()) {
    defineProperty(realm, REGISTRY_NAME, {
      value: createRegistry(),
      configurable: true,
      enumerable: false,
    });
  }
  return realm[REGISTRY_NAME]!;
}
