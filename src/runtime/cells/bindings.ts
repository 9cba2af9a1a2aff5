// Makes a module's cells from the list of bindings in its tail, when a test first asks for them.
import { notRun, readOnlyBinding } from '../../errors';
import type { BindingFacts } from '../../protocol';
import { parse } from '../intrinsics';
import { copyLinksOf } from '../registry/copies';
import { isNotRun } from '../registry/open';
import type { ModuleRecord } from '../registry/records';
import { carrierStorage } from './carriers';
import { overridingStorage, plainStorage } from './storage';
import type { Cell, Cells, Slot, Storage, SwappedCarriers, Undo } from './types';

/** The cells are kept on the record, so that every installed copy writes through the same ones. */
type RecordWithCells = ModuleRecord & ModuleCells;

interface ModuleCells {
  cells: Cells;
  exportCells: Cell[];
}

function slotOf(record: ModuleRecord, facts: BindingFacts, index: number): Slot {
  function checked(result: unknown): unknown {
    if (isNotRun(result)) throw notRun(facts.name, record.id);
    return result;
  }
  return {
    get: () => checked(record.access(index, false)),
    set: (value) => checked(record.access(index, true, value)),
  };
}

/** What a compiler or the intrusive transform has rewritten is no plain variable. */
function storageOf(facts: BindingFacts, slot: Slot, swapped: SwappedCarriers): Storage {
  if (facts.carrier) return carrierStorage(facts.carrier, facts, slot, swapped);
  if (!facts.boxed) return plainStorage(slot);
  const loadsOnRead = facts.kind === 'require';
  return overridingStorage({ read: slot.get, apply: slot.set, loadsOnRead });
}

function createCell(record: ModuleRecord, facts: BindingFacts, slot: Slot, storage: Storage): Cell {
  function write(value: unknown): Undo {
    if (!facts.readOnly) return storage.write(value);

    // An import of a copy can be written after all if a mock answers it, since nobody shares that.
    if (facts.kind === 'import') {
      const source = copyLinksOf(record)?.sourceOfImport(facts);
      if (source?.kind === 'own-variable') return storage.write(value);
      if (source?.kind === 'mock-module') return source.write(value);
    }
    throw readOnlyBinding(facts, record.id);
  }
  return { facts, owner: record.id, record, read: storage.read, write, layers: [] };
}

function createCells(record: ModuleRecord): ModuleCells {
  const cells: Cells = new Map();
  const exportCells: Cell[] = [];
  const swapped: SwappedCarriers = new Map();

  const bindings = parse(record.facts) as BindingFacts[];
  bindings.forEach((facts, index) => {
    const slot = slotOf(record, facts, index);
    const cell = createCell(record, facts, slot, storageOf(facts, slot, swapped));
    if (facts.kind === 'export') exportCells.push(cell);
    else cells.set(facts.name, cell);
  });
  return { cells, exportCells };
}

function withCells(record: ModuleRecord): ModuleCells {
  const kept = record as RecordWithCells;
  if (!kept.cells) {
    const { cells, exportCells } = createCells(record);
    kept.cells = cells;
    kept.exportCells = exportCells;
  }
  return kept;
}

/** The bindings of a module. */
export const cellsOf = (record: ModuleRecord): Cells => withCells(record).cells;

/** The bindings that a test has written and not taken back. It makes no cells for a module that has none. */
export function writtenNamesOf(record: ModuleRecord): string[] {
  const { cells = [], exportCells = [] } = record as Partial<RecordWithCells>;
  const written = [...cells.values(), ...exportCells].filter(({ layers }) => layers.length > 0);
  return written.map(({ facts }) => facts.name);
}

/** Its exports that go by another name than a binding's, or that come from another module. */
export const exportCellsOf = (record: ModuleRecord): Cell[] => withCells(record).exportCells;
