import { readOnly } from '../errors';
import { MemberOperation, type BindingFacts } from '../protocol';
import { plainStorage } from './cells';
import { getPrototypeOf, parse } from './intrinsics';
import type { Cell, Cells, ClassRecord, Registry } from './types';

function memberCell(
  { id, access }: ClassRecord,
  facts: BindingFacts,
  slot: number,
  holder: object,
): Cell {
  const owner = `a class of ${id}`;
  const read = (): unknown => access(slot, MemberOperation.Read, undefined, holder);
  const storage = plainStorage({
    // A method is bound, so that `handle['#tick']()` runs on the instance and not on the handle.
    get: () => (facts.kind === 'method' ? (read() as () => unknown).bind(holder) : read()),
    set: (value) => void access(slot, MemberOperation.Write, value, holder),
  });
  const write: Cell['write'] = (value) => {
    if (facts.readOnly) throw readOnly(facts.name, owner, facts.readOnly);
    return storage.write(value);
  };
  return { facts, owner, read: storage.read, write, layers: [] };
}

/** The `#private` members of an instance, or the static ones of a class. The nearest class wins. */
export function memberCellsOf(target: object, registry: Registry): Cells {
  const cells: Cells = registry.memberCells.get(target) ?? new Map();
  for (let link: object | null = target; link; link = getPrototypeOf(link)) {
    const record = registry.classes.get(link);
    if (!record) continue;
    const isStatic = link === record.owner;
    // A static member lives on the class that declares it, and not on a subclass.
    const holder = isStatic ? link : target;
    (parse(record.facts) as BindingFacts[]).forEach((facts, slot) => {
      if (cells.has(facts.name) || Boolean(facts.static) !== isStatic) return;
      if (!record.access(slot, MemberOperation.Has, undefined, holder)) return;
      const inherited = holder !== target && memberCellsOf(holder, registry).get(facts.name);
      cells.set(facts.name, inherited || memberCell(record, facts, slot, holder));
    });
  }
  registry.memberCells.set(target, cells);
  return cells;
}
