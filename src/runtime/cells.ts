import { notRun, readOnly } from '../errors';
import type { BindingFacts } from '../protocol';
import { create, defineProperty, is, parse } from './intrinsics';
import type { Cell, Cells, ModuleRecord, Registry, Undo } from './types';

interface Slot {
  get(): unknown;
  set(value: unknown): void;
}

type Storage = Pick<Cell, 'read' | 'write'>;

export function plainStorage({ get, set }: Slot): Storage {
  return {
    read: get,
    write(value): Undo {
      const before = get();
      set(value);
      return () => set(before);
    },
  };
}

/**
 * Storage for what must stay live until it is overridden. Writing back the value that an override
 * hid ends the override, because that is how a spy restores.
 */
function overridingStorage(
  read: () => unknown,
  apply: (box?: [unknown]) => void,
  canPeek: boolean,
): Storage {
  let state: { box: [unknown]; hidden: unknown } | undefined;
  const enter = (next: typeof state): void => apply((state = next)?.box);
  return {
    read,
    write(value): Undo {
      const before = state;
      const hidden = before ? before.hidden : canPeek ? read() : {};
      enter(before && is(value, hidden) ? undefined : { box: [value], hidden });
      return () => enter(before);
    },
  };
}

/** By the compiler's variable: what it held, and what is put over it. No name stands for the whole. */
type Carriers = Map<string, { real: object; overrides: Map<string | undefined, unknown> }>;

/** Lets a test replace what `require` gives inside a function, where the calls were left as they are. */
function requireWith(real: object, overrides: Map<string | undefined, unknown>): object {
  return new Proxy(real as (specifier: string) => unknown, {
    apply: (load, _, [specifier]) =>
      overrides.has(specifier) ? overrides.get(specifier) : load(specifier),
  });
}

function exportsWith(real: object, overrides: Map<string | undefined, unknown>): unknown {
  const whole = overrides.has(undefined) ? overrides.get(undefined) : real;
  const named = [...overrides].filter(([name]) => name !== undefined);
  if (named.length === 0) return whole;
  const front = create(Object(whole)) as object;
  for (const [name, value] of named) defineProperty(front, name!, { value, enumerable: true });
  return front;
}

/** An import that is a property of a compiler's variable is overridden by swapping that variable. */
function carrierStorage(
  { carrier, imported, from, kind }: BindingFacts,
  slot: Slot,
  carriers: Carriers,
): Storage {
  const isCall = kind === 'require';
  const key = isCall ? from : imported;
  const read = (): unknown => {
    const held = slot.get();
    if (isCall) return (held as (specifier: string) => unknown)(from!);
    return key === undefined ? held : (held as Record<string, unknown>)[key];
  };
  const apply = (box?: [unknown]): void => {
    const state = carriers.get(carrier!) ?? { real: slot.get() as object, overrides: new Map() };
    if (box) state.overrides.set(key, box[0]);
    else state.overrides.delete(key);
    const isOverridden = state.overrides.size > 0;
    if (isOverridden) carriers.set(carrier!, state);
    else carriers.delete(carrier!);
    slot.set(
      isOverridden ? (isCall ? requireWith : exportsWith)(state.real, state.overrides) : state.real,
    );
  };
  return overridingStorage(read, apply, !isCall);
}

function moduleCell(
  record: ModuleRecord,
  facts: BindingFacts,
  index: number,
  carriers: Carriers,
  registry: Registry,
): Cell {
  const owner = record.id;
  const use = (write: boolean, value?: unknown): unknown => {
    const result = record.access(index, write, value);
    if (result === registry.notRun) throw notRun(facts.name, owner);
    return result;
  };
  const slot: Slot = { get: () => use(false), set: (value) => void use(true, value) };
  const storage = facts.carrier
    ? carrierStorage(facts, slot, carriers)
    : facts.boxed
      ? overridingStorage(slot.get, slot.set, facts.kind !== 'require')
      : plainStorage(slot);

  const write = (value: unknown): Undo => {
    if (!facts.readOnly) return storage.write(value);
    const set = facts.kind === 'import' ? record.mockedImport?.(facts) : undefined;
    if (!set) throw readOnly(facts.name, owner, facts.readOnly);
    return (set === true ? storage : plainStorage({ get: slot.get, set })).write(value);
  };
  return { facts, owner, read: storage.read, write, layers: [] };
}

export function cellsOf(record: ModuleRecord, registry: Registry): Cells {
  if (record.cells) return record.cells;
  const carriers: Carriers = new Map();
  const all = (parse(record.facts) as BindingFacts[]).map((facts, index) =>
    moduleCell(record, facts, index, carriers, registry),
  );
  record.exportCells = all.filter(({ facts }) => facts.kind === 'export');
  record.cells = new Map(
    all.filter(({ facts }) => facts.kind !== 'export').map((cell) => [cell.facts.name, cell]),
  );
  return record.cells;
}
