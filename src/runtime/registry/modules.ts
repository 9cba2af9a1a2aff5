// The modules that have run, by their id and by their exports.
import { registry, type Exporters, type ExportsTable } from './layout';
import type { CommonJsModule, ModuleRecord } from './records';

/** The CommonJS module whose body is running, in a host that can tell. */
export const runningModule = (): CommonJsModule | undefined => registry().running;

/** Gives the module that ran before, which the caller puts back once this one has finished. */
export function setRunningModule(module: CommonJsModule | undefined): CommonJsModule | undefined {
  const outer = runningModule();
  registry().running = module;
  return outer;
}

/** Notes the newest instance of a file, unless that is a copy. */
export function addSharedModule(record: ModuleRecord): void {
  const { id, module } = record;
  // A test may take such a module out of the loader's cache, and then we must let go of it too.
  const isHeld = module !== undefined && module === runningModule();
  if (isHeld) registry().byModule.set(module, record);
  registry().byId.set(id, record, isHeld);
}

/** The last instance to run. An import may give another: see lookup/by-specifier.ts. */
export const moduleById = (id: string): ModuleRecord | undefined => registry().byId.get(id);

/** The record of a `module` object that Node's loader ran. */
export const recordOfModule = (module: object | undefined): ModuleRecord | undefined =>
  registry().byModule.get(module as object);

export const isHeldByLoader = (record: ModuleRecord): boolean =>
  recordOfModule(record.module) === record;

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

/** From now on, the exports of each module that `belongs` are noted in a table of the host's. */
export function noteExportsApart(
  createTable: <T>() => { get(key: object): T | undefined; set(key: object, value: T): void },
  belongs: (record: ModuleRecord) => boolean,
): void {
  const others: ExportsTable = registry().byExports;
  const apart = createTable<Exporters>();
  registry().byExports = {
    get: (exports) => apart.get(exports) ?? others.get(exports),
    set(exports, exporters) {
      const isApart = belongs(exporters.record) || apart.get(exports) !== undefined;
      (isApart ? apart : others).set(exports, exporters);
    },
  };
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

/** Notes an ES module whose importers may get a namespace that it does not know. */
export function awaitNamespace(record: ModuleRecord): void {
  const { unnamed } = registry();
  // A test may have stubbed `push`.
  unnamed[unnamed.length] = record;
}

export const modulesAwaitingNamespace = (): ModuleRecord[] => registry().unnamed;

export function giveNamespace(record: ModuleRecord, namespace: object): void {
  (record.module as CommonJsModule).exports ??= namespace;
  noteExports(namespace, record);
}
