import { REGISTRY_NAME } from '../protocol';
import { createLooseMap, hardened } from './hardened';
import { defineProperty, getOwnPropertyDescriptor, isObject } from './intrinsics';
import type { ModuleRecord, Registry } from './types';

const realm = globalThis as { [REGISTRY_NAME]?: Registry; eval: unknown };
const realEval = realm.eval;
const { defineProperty: tryToDefine, deleteProperty, setPrototypeOf } = Reflect;

/** A test may have put `get` or `value` on `Object.prototype`. */
const bare = (descriptor: PropertyDescriptor): PropertyDescriptor => (
  setPrototypeOf(descriptor, null),
  descriptor
);

/** Nothing in here may call a method that a test can stub, nor spread an array. */
function createRegistry(): Registry {
  /** Ties a record's life to that of Node's module, which lives while `require.cache` has it. */
  const byModule = hardened(new WeakMap<object, ModuleRecord>());
  let stubOfEval: { descriptor?: PropertyDescriptor } | undefined;

  function add(record: ModuleRecord, copyKey: unknown): void {
    const { id, module } = record;
    const adopt = registry.awaitedCopies.get(copyKey);
    const isNodes = module !== undefined && module === registry.running;
    if (adopt) adopt(record);
    else registry.byId.set(id, record, isNodes);
    if (isNodes && !adopt) byModule.set(module, record);
    if (record.isModule && !module!.exports) registry.unnamed[registry.unnamed.length] = record;
    if (isObject(module?.exports)) registry.noteExports(module.exports, record);
  }

  const notRun = (): unknown => notRun;
  const registry: Registry = {
    realm,
    byId: createLooseMap(),
    byExports: hardened(new WeakMap()),
    classes: hardened(new WeakMap()),
    memberCells: new WeakMap(),
    journal: new Set(),
    awaitedCopies: hardened(new Map()),
    replacements: hardened(new Map()),
    unnamed: [],
    aliases: new Map(),
    runsIn(runner, load) {
      registry.runner = runner;
      registry.resolveInRunner ??= load?.resolve;
    },
    notRun,
    noteExports(exports, record) {
      const earlier = registry.byExports.get(exports);
      const isSameFile = earlier?.record.id === record.id;
      registry.byExports.set(exports, { record, earlier: isSameFile ? earlier.earlier : earlier });
    },
    esm: (id, exports, facts, access) =>
      add({ id, facts, access, module: { exports }, isModule: true }, id),
    cjs(id, module = registry.running, facts, access, publishes) {
      const record = { id, facts, access, module };
      add(record, module);
      if (publishes) registry.publish!(record);
    },
    members(id, owner, facts, access) {
      const record = { id, owner, facts, access };
      registry.classes.set(owner, record).set(owner.prototype, record);
    },
    nameDefault: (value) => void tryToDefine(value, 'name', bare({ value: 'default' })),
    lendEval() {
      const descriptor = getOwnPropertyDescriptor(realm, 'eval');
      if (descriptor && bare(descriptor).value === realEval) return;
      stubOfEval = { descriptor };
      tryToDefine(realm, 'eval', bare({ value: realEval, configurable: true }));
    },
    returnEval(made) {
      if (stubOfEval?.descriptor) tryToDefine(realm, 'eval', stubOfEval.descriptor);
      else if (stubOfEval) deleteProperty(realm, 'eval');
      stubOfEval = undefined;
      return made;
    },
  };
  return registry;
}

let known: Registry | undefined;

/** The registry, if this realm has one. Jest copies the outer realm's globals into each test's. */
export function findRegistry(): Registry | undefined {
  const registry = realm[REGISTRY_NAME];
  return (known ??= registry?.realm === realm ? registry : undefined);
}

export function getRegistry(): Registry {
  if (!findRegistry()) {
    defineProperty(realm, REGISTRY_NAME, {
      value: createRegistry(),
      configurable: true,
      enumerable: false,
    });
  }
  return findRegistry()!;
}

/** The modules that have a value as their exports, oldest first and one for each file. */
export function recordsOf({ byExports }: Registry, exports: object): ModuleRecord[] {
  const records: ModuleRecord[] = [];
  for (let link = byExports.get(exports); link; link = link.earlier) {
    const { record } = link;
    if (!records.some(({ id }) => id === record.id)) records.unshift(record);
  }
  return records;
}
