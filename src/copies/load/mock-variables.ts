// The variables of a mock's ES module have two writers. The double sets them, and sets them again when it
// or the real module is written to. A write through the copy's handle lies on top of that, until its undo.
import type { Undo } from '../../runtime/cells/types';
import type { Receiver } from '../../mocks/routes/types';
import type { Box } from '../../runtime/cells/storage';
import { hardened } from '../../runtime/hardened';

export interface MockVariables {
  /** Takes the module's own receiver as it runs, and gives the one for the double. */
  attach(receiver: Receiver): Receiver;
  has(name: string): boolean;
  write(name: string, value: unknown): Undo;
}

export function createMockVariables(): MockVariables {
  const ofDouble = hardened(new Map<string, unknown>());
  const ofHandle = hardened(new Map<string, Box | undefined>());
  let module: Pick<Receiver, 'names' | 'set'> | undefined;

  function show(name: string): void {
    const box = ofHandle.get(name);
    module?.set(name, box ? box[0] : ofDouble.get(name));
  }

  function override(name: string, box: Box | undefined): void {
    ofHandle.set(name, box);
    show(name);
  }

  return {
    attach({ names, real, set }) {
      module = { names, set };
      function setOfDouble(name: string, value: unknown): void {
        ofDouble.set(name, value);
        show(name);
      }
      return { names, real, set: setOfDouble };
    },

    has: (name) => module?.names.includes(name) ?? false,

    write(name, value) {
      const before = ofHandle.get(name);
      override(name, [value]);
      return () => override(name, before);
    },
  };
}
