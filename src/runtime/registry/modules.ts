// The modules that have run, by their id and by their exports.
import { createLooseMap, hardened } from '../hardened';
import { registry, type ModuleFields } from './layout';
import type { CommonJsModule, ModuleRecord } from './records';
import { runningModule } from './running';

/** Keeps a record alive for as long as its loader keeps the module. */
let recordsByModule: WeakMap<CommonJsModule, ModuleRecord>;

export function createModuleFields(): ModuleFields {
  recordsByModule = hardened(new WeakMap());
  return { byId: createLooseMap(), byExports: hardened(new WeakMap()), unnamed: [], noteExports };
}

/** Notes the instance that an import of this id gives. */
export function addSharedModule(record: ModuleRecord): void {
  const { id, module } = record;
  // A test may take such a module out of the loader's cache, and then we must let go of it too.
  const isHeldByLoader = module !== undefined && module === runningModule();
  if (isHeldByLoader) recordsByModule.set(module, record);
  registry().byId.set(id, record, isHeldByLoader);
}

export const moduleById = (id: string): ModuleRecord | undefined => registry().byId.get(id);

/** The module of the first of these ids that has one. */
export const firstModuleOf = (ids: string[]): ModuleRecord | undefined =>
  ids.map((id) => moduleById(id)).find((record) => record !== undefined);

export const sharedModules = (): ModuleRecord[] => registry().byId.values();

export const hasModules = (): boolean => registry().byId.size > 0;

/** Notes that `exports` stands for this module. */
export function noteExports(exports: object, record: ModuleRecord): void {
  const { byExports } = registry();
  const newest = byExports.get(exports);
  // A new instance of a file takes the place of the last, so that reloading it does not leak.
  const earlier = newest?.record.id === record.id ? newest.earlier : newest;
  byExports.set(exports, { record, earlier });
}

/** The modules that have a value as their exports, oldest first and one for each file. */
export function modulesExporting(exports: object): ModuleRecord[] {
  const records: ModuleRecord[] = [];
  for (let link = registry().byExports.get(exports); link; link = link.earlier) {
    const { record } = link;
    const isListed = records.some(({ id }) => id === record.id);
    if (!isListed) records.unshift(record);
  }
  return records;
}

/** Notes an ES module that could not import itself. */
export function awaitNamespace(record: ModuleRecord): void {
  const { unnamed } = registry();
  // A test may have stubbed `push`.
  unnamed[unnamed.length] = record;
}

export const lacksNamespace = ({ module }: ModuleRecord): boolean => module?.exports === undefined;

export const modulesLackingNamespace = (): ModuleRecord[] =>
  registry().unnamed.filter(lacksNamespace);

export function giveNamespace(record: ModuleRecord, namespace: object): void {
  (record.module as CommonJsModule).exports = namespace;
  noteExports(namespace, record);
}
