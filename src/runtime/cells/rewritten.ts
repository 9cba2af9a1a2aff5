// The cells of what is no plain variable, since a compiler or the intrusive transform rewrote it:
// imports, globals and `#members`. A page gets this code only with a module that needs it.
import type { BindingFacts } from '../../protocol';
import { carrierStorage } from './carriers';
import { memberCellsOf } from './members';
import { overridingStorage } from './storage';
import type { RewrittenCells, Slot, Storage, SwappedCarriers } from './types';

function storageOf(facts: BindingFacts, slot: Slot, swapped: SwappedCarriers): Storage {
  if (facts.carrier) return carrierStorage(facts.carrier, facts, slot, swapped);
  const loadsOnRead = facts.kind === 'require';
  return overridingStorage({ read: slot.get, apply: slot.set, loadsOnRead });
}

export const REWRITTEN_CELLS: RewrittenCells = { storageOf, memberCellsOf };
