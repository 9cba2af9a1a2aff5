// Makes the registry, with the calls by which a tail registers its module, and keeps its journal.
import { BUILD_ID } from '../../shared/build';
import { REGISTRY_NAME, type Circumstances } from '../../protocol';
import { createLooseMap, hardened } from '../hardened';
import { defineProperty, isObject, withoutPrototype } from '../intrinsics';
import { addClass } from './classes';
import { offerAsCopy } from './copies';
import { publishNames } from './extensions';
import { findRegistry, realm, registry, type Registry } from './layout';
import { addSharedModule, awaitNamespace, noteExports, runningModule } from './modules';
import type { ModuleRecord } from './records';
import { runnerLookup, runsIn } from './runner';
import type { Undo } from '../cells/types';

const { defineProperty: tryToDefine } = Reflect;

/** `copyKey` is what the module would be known by if it were a copy. */
function register(record: ModuleRecord, copyKey: unknown, circumstances?: Circumstances): void {
  const isCopy = offerAsCopy(copyKey, record);
  if (!isCopy) addSharedModule(record);
  runnerLookup()?.noteInstance?.(record, circumstances?.url);

  const exports = record.module?.exports;
  if (isObject(exports)) noteExports(exports, record);

  const mayHaveOtherNamespace = exports === undefined || circumstances?.isBundled;
  if (record.isModule && mayHaveOtherNamespace) awaitNamespace(record);
}

/**
 * A tagged binding inside a function gets its accessor when that function runs. Until then,
 * generated code calls this in its place, which answers with itself.
 */
const notRun = (): unknown => notRun;

function createRegistry(): Registry {
  return {
    realm,
    build: BUILD_ID,
    process: globalThis.process,
    byId: createLooseMap(),
    byExports: hardened(new WeakMap()),
    byModule: hardened(new WeakMap()),
    unnamed: [],
    classes: hardened(new WeakMap()),
    memberCells: new WeakMap(),
    awaitedCopies: hardened(new Map()),
    replacements: hardened(new Map()),
    journal: new Set(),
    aliases: new Map(),
    members: addClass,
    runsIn,
    notRun,

    esm(id, namespace, facts, access, circumstances) {
      const module = { exports: namespace };
      register({ id, facts, access, module, isModule: true }, id, circumstances);
    },

    // A file that declares its own `module` passes none.
    cjs(id, module = runningModule(), facts, access, publishes) {
      const record = { id, facts, access, module };
      register(record, module);
      if (publishes) publishNames(record);
    },

    // An anonymous default export is named `default`, though we keep it in a variable.
    nameDefault(value) {
      tryToDefine(value, 'name', withoutPrototype({ value: 'default' }));
    },
  };
}

export const realProcess = (): NodeJS.Process | undefined =>
  findRegistry()?.process ?? globalThis.process;

export const isRegistryOpen = (): boolean => findRegistry() !== undefined;

/** Makes the registry of this realm, unless a hook or another installed copy has. */
export function openRegistry(): object {
  if (!isRegistryOpen()) {
    const value = createRegistry();
    defineProperty(realm, REGISTRY_NAME, { value, configurable: true, enumerable: false });
  }
  // Finding it once keeps it, whatever becomes of the global.
  return registry();
}

export const isNotRun = (answer: unknown): boolean => answer === registry().notRun;

export function addToJournal(undo: Undo): void {
  registry().journal.add(undo);
}

export function removeFromJournal(undo: Undo): void {
  registry().journal.delete(undo);
}

/** Oldest first. With the switch off there is no registry, and so there are none. */
export const journalEntries = (): Iterable<Undo> => findRegistry()?.journal ?? [];
