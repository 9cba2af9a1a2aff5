// The classes that have open `#private` members.
import type { Cells } from '../cells/types';
import { registry, type Registry } from './layout';
import type { ClassRecord } from './records';

export const addClass: Registry['members'] = (id, owner, facts, access) => {
  const record = { id, owner, facts, access };
  registry().classes.set(owner, record);
  registry().classes.set(owner.prototype, record);
};

/** `link` is a class or its prototype. */
export const classOf = (link: object): ClassRecord | undefined => registry().classes.get(link);

/** The cells of an instance or a class. They are kept, since they know the writes that are in force. */
export function keptMemberCells(target: object): Cells {
  const { memberCells } = registry();
  const cells: Cells = memberCells.get(target) ?? new Map();
  memberCells.set(target, cells);
  return cells;
}
