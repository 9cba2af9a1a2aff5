// The project's modules that have run, with what each of them holds.
import { toPath } from '../../config/paths';
import type { SharedModule } from '../../mocks/host';
import { cellsOf, exportCellsOf } from '../../runtime/cells/bindings';
import { sharedModules as sharedRecords } from '../../runtime/registry/modules';
import type { ModuleRecord } from '../../runtime/registry/records';
import { cachedInstance } from '../../hosts/node/lookup/find-loaded';
import { identify } from '../../hosts/node/lookup/specifiers';
import { NodeModule } from '../../hosts/node/node-module';
import { hasExports } from '../../mocks/everywhere/has-exports';

/** They held a mock that is undone, so no import gives them again. */
const retired = new WeakSet<ModuleRecord>();
const described = new WeakMap<ModuleRecord, SharedModule>();

/** Node lists among a module's children only what it really loaded for it. */
const mockedChildren = new WeakMap<object, Set<string>>();

export function noteMockedChild(parent: object, id: string): void {
  mockedChildren.set(parent, (mockedChildren.get(parent) ?? new Set<string>()).add(id));
}

function childrenOf(file: string): string[] {
  const module = NodeModule._cache[file];
  if (!module) return [];
  const loaded = module.children.map(({ filename }) => filename);
  return [...loaded, ...(mockedChildren.get(module) ?? [])];
}

export function retire(files: string[]): void {
  if (files.length === 0) return;
  const gone = new Set(files.map(toPath));
  for (const record of sharedRecords()) {
    if (gone.has(toPath(record.id))) retired.add(record);
  }
}

function holdsOf(record: ModuleRecord): SharedModule['holds'] {
  const imports = [...cellsOf(record).values(), ...exportCellsOf(record)]
    .map(({ facts }) => facts)
    .filter(({ from }) => from !== undefined)
    .map(({ from = '', kind }) => ({ from, id: identify(from, record.id), kind }));

  // A call inside a function may well run again, and then it gets the mock.
  const lazy = imports.filter(({ kind }) => kind === 'require').map(({ id }) => id);
  const bound = imports.filter(({ kind }) => kind !== 'require');
  // What it required and bound to no name, as in `require('./db').connect()`.
  const required = childrenOf(record.id)
    .filter((id) => !lazy.includes(id))
    .map((id) => ({ from: id, id }));
  return [...bound, ...required].map(({ from, id }) => [from, id]);
}

const isCurrent = (record: ModuleRecord): boolean =>
  !retired.has(record) && cachedInstance(record.id) === record;

function describe(record: ModuleRecord): SharedModule {
  const module = described.get(record) ?? {
    file: toPath(record.id),
    holds: holdsOf(record),
    isCurrent: () => isCurrent(record),
  };
  described.set(record, module);
  return module;
}

/** One that exports nothing, as a test file does, is left out. */
export function sharedModules(): SharedModule[] {
  const isOfUse = (record: ModuleRecord): boolean => hasExports(record.module?.exports);
  return sharedRecords().filter(isCurrent).filter(isOfUse).map(describe);
}
