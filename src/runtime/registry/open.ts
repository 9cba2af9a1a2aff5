// Makes the registry, with the calls by which a tail registers its module.
import { REGISTRY_NAME } from '../../protocol';
import { defineProperty, isObject, withoutPrototype } from '../intrinsics';
import { createClassFields } from './classes';
import { createCopyFields, offerAsCopy } from './copies';
import { publishNames } from './extensions';
import { createJournalFields } from './journal';
import { findRegistry, realm, type Registry } from './layout';
import { addSharedModule, awaitNamespace, createModuleFields, noteExports } from './modules';
import { createNotRunFields } from './not-run';
import { createEvalFields } from './real-eval';
import type { ModuleRecord } from './records';
import { createRunnerFields } from './runner';
import { runningModule } from './running';

const { defineProperty: tryToDefine } = Reflect;

/** `copyKey` is what the module would be known by if it were a copy. */
function register(record: ModuleRecord, copyKey: unknown): void {
  const isCopy = offerAsCopy(copyKey, record);
  if (!isCopy) addSharedModule(record);

  const exports = record.module?.exports;
  if (isObject(exports)) noteExports(exports, record);
  else if (record.isModule) awaitNamespace(record);
}

function createRegistry(): Registry {
  return {
    realm,
    ...createModuleFields(),
    ...createClassFields(),
    ...createCopyFields(),
    ...createJournalFields(),
    ...createRunnerFields(),
    ...createEvalFields(),
    ...createNotRunFields(),

    esm(id, namespace, facts, access) {
      register({ id, facts, access, module: { exports: namespace }, isModule: true }, id);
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

export const isRegistryOpen = (): boolean => findRegistry() !== undefined;

/** Makes the registry of this realm, unless a hook or another installed copy has. */
export function openRegistry(): void {
  if (isRegistryOpen()) return;
  const value = createRegistry();
  defineProperty(realm, REGISTRY_NAME, { value, configurable: true, enumerable: false });
  // Finding it once keeps it, whatever becomes of the global.
  findRegistry();
}
