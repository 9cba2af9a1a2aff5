// The changes that are in force, each as the function that takes it back.
import type { Undo } from '../cells/types';
import { findRegistry, registry } from './layout';

export function addToJournal(undo: Undo): void {
  registry().journal.add(undo);
}

export function removeFromJournal(undo: Undo): void {
  registry().journal.delete(undo);
}

/** Oldest first. With the switch off there is no registry, and so there are none. */
export const journalEntries = (): Iterable<Undo> => findRegistry()?.journal ?? [];
