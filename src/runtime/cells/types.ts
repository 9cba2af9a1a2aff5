import type { BindingFacts } from '../../protocol';
import type { ModuleRecord } from '../registry/records';

export type Undo = () => void;

/** One binding or private member. */
export interface Cell {
  readonly facts: BindingFacts;
  /** The module or class, as messages name it. */
  readonly owner: string;
  /** The module, if this is one of its bindings. A `#member` has none. */
  readonly record?: ModuleRecord;
  read(): unknown;
  /** Throws if it cannot be written. */
  write(value: unknown): Undo;
  /** The writes that are in force, oldest first. Kept by undo/layers.ts. */
  readonly layers: Layer[];
  /** The spies that their library has not restored yet, even if an undo has. Kept by undo/spies.ts. */
  spies?: Spy[];
}

/** Cells by the name of their binding. */
export type Cells = Map<string, Cell>;

/** One write to a cell that is still in force. */
export interface Layer {
  /** It was made by `replace`, so the test holds an undo for it. */
  readonly scoped: boolean;
  /** Puts back the value that was there before. */
  restore: Undo;
  /** Removes the layer. */
  readonly undo: Undo;
}

/** A write that a spy library made, and will take back by writing what it found. */
export interface Spy {
  readonly value: unknown;
  readonly found: unknown;
  /** A spy that was put on by `defineProperty` is taken off by that too, and not by an assignment. */
  readonly how: 'define' | 'assign';
  /** Absent if the write was refused. */
  layer?: Layer;
  /**
   * It may be no new spy. sinon's `stub(handle, 'rate').value(1).value(2)` writes for each value and
   * restores once, so no restore will come for the write of 2.
   */
  readonly mayBeRewrite: boolean;
  /**
   * After `stub.restore()`, `sinon.restore()` writes the found value back a second time. The spy is
   * kept until then, so that this write is ignored.
   */
  readonly mayBeRestoredTwice?: boolean;
  isRestored?: true;
}

/** A variable in generated code. */
export interface Slot {
  get(): unknown;
  set(value: unknown): void;
}

export type Storage = Pick<Cell, 'read' | 'write'>;

/** The fakes on one carrier: by 'readFile' for `fs_1.readFile`, and by 'fs' for `require('fs')`. */
export type Overrides = Map<string | undefined, unknown>;

/** The carriers of one module that are swapped now, by the variable's name. */
export type SwappedCarriers = Map<string, { real: unknown; overrides: Overrides }>;
