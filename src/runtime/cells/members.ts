// The cells of `#private` members.
import { readOnlyMember } from '../../errors';
import { MemberOperation, type BindingFacts, type MemberCause } from '../../protocol';
import { getPrototypeOf, parse } from '../intrinsics';
import { classOf, keptMemberCells } from '../registry/classes';
import type { ClassRecord } from '../registry/records';
import { plainStorage } from './storage';
import type { Cell, Cells, Undo } from './types';

function createCell(record: ClassRecord, facts: BindingFacts, slot: number, holder: object): Cell {
  const owner = `a class of ${record.id}`;

  let boundMethod: unknown;

  function get(): unknown {
    const value = record.access(slot, MemberOperation.Read, undefined, holder);
    if (facts.kind !== 'method') return value;
    // A method is bound, so that `handle['#tick']()` runs on the instance and not on the handle.
    return (boundMethod ??= (value as () => unknown).bind(holder));
  }

  function set(value: unknown): void {
    record.access(slot, MemberOperation.Write, value, holder);
  }

  function write(value: unknown): Undo {
    if (facts.readOnly) throw readOnlyMember(facts.name, owner, facts.readOnly as MemberCause);
    return plainStorage({ get, set }).write(value);
  }

  return { facts, owner, read: get, write, layers: [] };
}

/** Adds the members that one class declares. `link` is that class or its prototype. */
function addMembers(cells: Cells, target: object, link: object, record: ClassRecord): void {
  const wantsStatic = link === record.owner;
  // A static member lives on the class that declares it, and not on a subclass.
  const holder = wantsStatic ? link : target;

  const members = parse(record.facts) as BindingFacts[];
  members.forEach((facts, slot) => {
    if (cells.has(facts.name) || Boolean(facts.static) !== wantsStatic) return;
    if (!record.access(slot, MemberOperation.Has, undefined, holder)) return;

    // A subclass uses the cell of its base class, so that writes through either are undone in order.
    const inherited = holder === target ? undefined : memberCellsOf(holder).get(facts.name);
    cells.set(facts.name, inherited ?? createCell(record, facts, slot, holder));
  });
}

/** The members of an instance, or the static ones of a class. The nearest class wins a name. */
export function memberCellsOf(target: object): Cells {
  const cells = keptMemberCells(target);
  for (let link: object | null = target; link; link = getPrototypeOf(link)) {
    const record = classOf(link);
    if (record) addMembers(cells, target, link, record);
  }
  return cells;
}
