// The classes that have open `#private` members.
import type { Cells } from '../cells/types';
import { hardened } from '../hardened';
import { registry, type ClassFields } from './layout';
import type { ClassRecord } from './records';

export function createClassFields(): ClassFields {
  const classes = hardened(new WeakMap<object, ClassRecord>());
  return {
    classes,
    memberCells: new WeakMap(),
    members(id, owner, facts, access) {
      const record = { id, owner, facts, access };
      classes.set(owner, record);
      classes.set(owner.prototype, record);
    },
  };
}

/** `link` is a class or its prototype. */
export const classOf = (link: object): ClassRecord | undefined => registry().classes.get(link);

/** The cells of an instance or a class. They are kept, since they know the writes that are in force. */
export function keptMemberCells(target: object): Cells {
  const { memberCells } = registry();
  const cells: Cells = memberCells.get(target) ?? new Map();
  memberCells.set(target, cells);
  return cells;
}
