// The part of the API that needs no loader, and so is the same in every host.
import { badArgument } from '../errors';
import { peekCell } from './cells/trial';
import type { Cell, Undo } from './cells/types';
import { createHandle } from './handle';
import type { Host } from './host';
import { entries, isObject } from './intrinsics';
import { journalEntries } from './registry/open';
import { warnIfUnseen, type ChosenBy } from './undo/effect';
import { atomically, undoAll, type DisposableUndo } from './undo/groups';
import { replaceCell } from './undo/layers';
import { openCell, viewOf } from './view';

export interface Api {
  expropriate(target: unknown): object;
  replace(target: unknown, values: unknown): DisposableUndo;
  restoreAll(): void;
}

export function replaceAndWarn(cell: Cell, value: unknown, host: Host, chosenBy?: ChosenBy): Undo {
  const replaced = cell.facts.seenBy && peekCell(cell);
  const undo = replaceCell(cell, value, chosenBy);
  warnIfUnseen(cell, replaced, host);
  return undo;
}

export function createApi(host: Host): Api {
  return {
    expropriate: (target) => createHandle(viewOf(target, host), host),

    replace(target, values) {
      const view = viewOf(target, host);
      if (!isObject(values)) throw badArgument('The values', 'an object', values);
      return atomically(entries(values), ([name, value]) =>
        replaceAndWarn(openCell(view, name), value, host),
      );
    },

    restoreAll: () => undoAll(journalEntries()),
  };
}
