// What the hooks of one thread know. It sits on the registry, where generated modules read it too.
//
// Each group of fields has one owner in this folder, and other code calls the owner's functions.
import type { Importer } from '../../../copies/host';
import { onFirstNeed } from '../../../isolation';
import type { Access } from '../../../protocol';
import { hardened } from '../../../runtime/hardened';
import { setPublisher, stateOfHooks } from '../../../runtime/registry/extensions';
import { openRegistry } from '../../../runtime/registry/open';
import { addEvalFields } from '../../../runtime/registry/real-eval';
import { once } from '../../../shared/once';
import type { Definition, Message, Parcel } from '../channel/protocol';

type Publishing = typeof import('../publishing');

const publishing = onFirstNeed((): Publishing => require('../publishing'));

/** `evaluate` is a direct `eval` in the scope of the module. */
export type TakeTexts = (
  number: number,
  evaluate: (text: string) => unknown,
) => { facts: string; access: Access };

interface ThreadFields {
  // Owned by loading.ts.
  isPreloaded: boolean;
  loadingCopies: number;
  skipped: Map<string, string>;
  undoneHolders: Set<string>;

  // Owned by esm-hooks.ts.
  esmGeneration: number;
  moveToFront?(): void;
  startResolving?(): void;
  define?(definition: Definition): void;
  reply?(message: Message): unknown;

  // Owned by generated.ts.
  parcels: Map<string, Parcel>;
  importers: Map<string, Importer>;
  nextId: number;

  // Owned by texts.ts, and called by generated code.
  takeTexts?: TakeTexts;

  // Owned by moved.ts.
  hasMoved: Int32Array;

  // Called by generated code alone.
  readonly joinFacade: Publishing['joinFacade'];
}

function createFields(): ThreadFields {
  setPublisher((record) => publishing().publishInNode(record));
  addEvalFields();
  // Node can be started without shared memory.
  const Memory = globalThis.SharedArrayBuffer ?? ArrayBuffer;
  return {
    isPreloaded: false,
    esmGeneration: 0,
    skipped: hardened(new Map()),
    parcels: hardened(new Map()),
    importers: new Map(),
    nextId: 1,
    loadingCopies: 0,
    undoneHolders: new Set(),
    hasMoved: new Int32Array(new Memory(Int32Array.BYTES_PER_ELEMENT)),
    joinFacade: (file, facade, exports) => publishing().joinFacade(file, facade, exports),
  };
}

export const thread = once((): ThreadFields => {
  openRegistry();
  return stateOfHooks(createFields);
});
