// The project's modules that have run, with what each of them imported as it loaded.
import { toPath } from '../../config/paths';
import { isInstance } from '../../mocks/doubles/names';
import { rehearsed, resolveEitherWay } from '../../mocks/host';
import { runSync } from '../../pipeline/steps';
import { cellsOf, exportCellsOf } from '../../runtime/cells/bindings';
import { isObject } from '../../runtime/intrinsics';
import { sharedModules } from '../../runtime/registry/modules';
import type { ModuleRecord } from '../../runtime/registry/records';
import { addUnder } from '../../shared/sets';
import type { Host } from '../host';

export interface LoadedModule {
  file: string;
  /** Each with the id that it resolves to. */
  imported: [specifier: string, id: string | undefined][];
  /** False once an import would give a new instance. */
  isCurrent(): boolean;
}

/** They held a mock that is undone, so no import gives them again. */
const forgotten = new WeakSet<ModuleRecord>();
const described = new WeakMap<ModuleRecord, LoadedModule>();

/** By file. Node lists among a module's children only what it really loaded for it. */
const mockedChildren = new Map<string, Set<string>>();

export function noteMockedChild(file: string, id: string): void {
  addUnder(mockedChildren, file, id);
}

export function noteForgotten(holders: Set<string>): void {
  const files = new Set([...holders].map(toPath));
  for (const file of files) mockedChildren.delete(file);
  for (const record of sharedModules()) {
    if (files.has(toPath(record.id))) forgotten.add(record);
  }
}

/** False for a module that is of no use to an importer, as a test file is. */
export function hasExports(exports: unknown): boolean {
  if (!isObject(exports) || typeof exports === 'function' || isInstance(exports)) return true;
  return Object.getOwnPropertyNames(exports).some((name) => name !== '__esModule');
}

function importedBy(host: Host, record: ModuleRecord): LoadedModule['imported'] {
  const file = toPath(record.id);
  const via = record.isModule ? 'import' : 'require';
  const imports = [...cellsOf(record).values(), ...exportCellsOf(record)]
    .map(({ facts }) => facts)
    .filter(({ from }) => from !== undefined)
    .map(({ from = '', kind }) => ({
      from,
      kind,
      id: resolveEitherWay(host, from, file, via).target?.id,
    }));

  // A call inside a function may well run again, and then it gets the mock.
  const lazy = imports.filter(({ kind }) => kind === 'require').map(({ id }) => id);
  const bound = imports.filter(({ kind }) => kind !== 'require');
  // What it required and bound to no name, as in `require('./db').connect()`.
  const children = [
    ...host.requiredBy(file).map(({ id }) => id),
    ...(mockedChildren.get(file) ?? []),
  ];
  const required = children.filter((id) => !lazy.includes(id)).map((id) => ({ from: id, id }));
  return [...bound, ...required].map(({ from, id }) => [from, id]);
}

/** Those that an import would give now. One that exports nothing, as a test file does, is left out. */
export function loadedModules(host: Host): LoadedModule[] {
  const isCurrent = (record: ModuleRecord): boolean =>
    !forgotten.has(record) && host.isCurrent(record);

  const records = sharedModules().filter(
    (record) => isCurrent(record) && hasExports(record.module?.exports),
  );
  const undescribed = records.filter((record) => !described.has(record));
  const readAll = (): LoadedModule['imported'][] =>
    undescribed.map((each) => importedBy(host, each));
  const imports = runSync(rehearsed(host, readAll, { canAwait: false }));

  undescribed.forEach((record, index) => {
    const file = toPath(record.id);
    described.set(record, { file, imported: imports[index], isCurrent: () => isCurrent(record) });
  });
  return records.map((record) => described.get(record) as LoadedModule);
}
