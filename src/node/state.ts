import { warn } from '../config/log';
import { enablePublishing, type PublishingHost } from '../runtime/publish';
import { getRegistry } from '../runtime/registry';
import type { Registry } from '../runtime/types';
import type { Definition, Importer, Message, Parcel } from './channel/protocol';
import { isBuiltinLoaded } from './capabilities';
import { NodeModule } from './node-module';
import { withBuiltins } from '../pipeline/isolation';
import { hardened } from '../runtime/hardened';
import { joinFacade } from './hooks/facade';

/** What the hooks of one thread know. It sits on the registry, so two installed copies share it. */
export interface HookState {
  /** expropriate/register has run, so shared modules are transformed and not copies alone. */
  isPreloaded: boolean;
  /** Registers the ESM hooks again. It is there once they are installed. */
  moveToFront?(): void;
  /** Counts up each time the chain of loaders changes, from when our ESM hooks join it. */
  esmGeneration: number;
  /** Adds the resolve hook, where that is put off until it is needed. */
  startResolving?(): void;
  /** Gives modules to hooks that run on this thread, which saves encoding a message. */
  define?(definition: Definition): void;
  /** Likewise asks them, once they are ready. */
  reply?(message: Message): unknown;
  /** Why each CommonJS file that the hook saw is out of reach. */
  skipped: Map<string, string>;
  /** The same for copies, by their exports. */
  skippedCopies: WeakMap<object, string>;
  /** Values on their way to a generated module, by its URL. */
  parcels: Map<string, Parcel>;
  /** The `import()` of each copy that may make one from text, by the copy's URL. */
  importers: Map<string, Importer>;
  /** How many copies are loading. */
  loadingCopies: number;
  nextId: number;
  /** Called by generated code. */
  joinFacade: typeof joinFacade;
  /** Set, on any thread, once a module has run with characters moved. */
  hasMoved: Int32Array;
}

export type NodeRegistry = Registry & { hooks: HookState };

/** The builtin that has these exports. Only loaded ones are tried, since loading some prints a warning. */
export function builtinWith(exports: unknown): string | undefined {
  const name = NodeModule.builtinModules.find(
    (each) =>
      !each.startsWith('_') && isBuiltinLoaded(each) && process.getBuiltinModule(each) === exports,
  );
  return name && `node:${name}`;
}

/** Whether another module, a builtin or one that is not ours, owns these exports. */
const isForeign: PublishingHost['isForeign'] = (exports, module) => {
  const { children = [] } = module as Partial<NodeJS.Module>;
  if (exports === globalThis || children.some((child) => child.exports === exports)) return true;
  return builtinWith(exports) !== undefined;
};

export function nodeRegistry(): NodeRegistry {
  const registry = getRegistry() as NodeRegistry;
  if (!registry.hooks) {
    registry.hooks = {
      isPreloaded: false,
      esmGeneration: 0,
      skipped: hardened(new Map()),
      skippedCopies: new WeakMap(),
      parcels: hardened(new Map()),
      importers: new Map(),
      loadingCopies: 0,
      nextId: 1,
      joinFacade,
      hasMoved: new Int32Array(new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(4)),
    };
    enablePublishing(registry, { warn, isForeign, guard: withBuiltins });
  }
  return registry;
}

export const isLoadingCopy = (): boolean => nodeRegistry().hooks.loadingCopies > 0;

export const nextId = (): number => nodeRegistry().hooks.nextId++;
