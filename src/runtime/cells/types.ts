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
  /** A library restores in the way that it wrote. */
  readonly how: 'define' | 'assign';
  /** Absent if the write was refused. */
  layer?: Layer;
  /** It may only have given the stub before it another value, and then no restore will come. */
  readonly mayBeRewrite: boolean;
  /** sinon restores a stub again with its sandbox. Such a spy is kept until then, to ignore that write. */
  readonly mayBeRestoredTwice?: boolean;
  isRestored?: true;
}

/** A variable in generated code. */
export interface Slot {
  get(): unknown;
  set(value: unknown): void;
}

export type Storage = Pick<Cell, 'read' | 'write'>;

/** By the name of an export, or by the specifier where the carrier is `require` itself. */
export type Overrides = Map<string | undefined, unknown>;

/** The carriers of one module that are swapped now, by the variable's name. */
export type SwappedCarriers = Map<string, { real: unknown; overrides: Overrides }>;
