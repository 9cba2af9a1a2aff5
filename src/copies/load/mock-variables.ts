// The variables of a mock's ES module have two writers. The double sets them, and sets them again when it
// or the real module is written to. A write through the copy's handle lies on top of that, until its undo.
import type { Receiver } from '../../mocks/routes/types';
import type { Box } from '../../runtime/cells/storage';
import type { Undo } from '../../runtime/cells/types';
import { create } from '../../runtime/intrinsics';

export interface MockVariables {
  /** Takes the module's own receiver as it runs, and gives the one for the double. */
  attach(receiver: Receiver): Receiver;
  has(name: string): boolean;
  write(name: string, value: unknown): Undo;
}

export function createMockVariables(): MockVariables {
  let module: Pick<Receiver, 'names' | 'set'> | undefined;
  /** These two are by name. Few copies are ever written to, and Node frees none. */
  const ofDouble: Record<string, unknown> = create(null);
  let ofHandle: Record<string, Box | undefined> | undefined;

  function show(name: string): void {
    const box = ofHandle?.[name];
    module?.set(name, box ? box[0] : ofDouble[name]);
  }

  function override(name: string, box: Box | undefined): void {
    ofHandle ??= create(null) as Record<string, Box>;
    ofHandle[name] = box;
    show(name);
  }

  return {
    attach({ names, real, set }) {
      module = { names, set };
      function setOfDouble(name: string, value: unknown): void {
        ofDouble[name] = value;
        show(name);
      }
      return { names, real, set: setOfDouble };
    },

    has: (name) => module?.names.includes(name) ?? false,

    write(name, value) {
      const before = ofHandle?.[name];
      override(name, [value]);
      return () => override(name, before);
    },
  };
}
