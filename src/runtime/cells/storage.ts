// The two ways in which a cell keeps a value.
import { is } from '../intrinsics';
import type { Slot, Storage } from './types';

/** For a variable that can simply be assigned. */
export function plainStorage({ get, set }: Slot): Storage {
  return {
    read: get,
    write(value) {
      const before = get();
      set(value);
      return () => set(before);
    },
  };
}

/** An override travels in an array, so that `undefined` can be one too. */
export type Box = [value: unknown];

export interface Overridable {
  read(): unknown;
  /** Puts an override in force or, with no box, ends it. */
  apply(box: Box | undefined): void;
  /** It stands for a call of `require`, so reading it would load the real module. */
  loadsOnRead: boolean;
}

interface Override {
  box: Box;
  /** The real value that it hides. */
  hidden: unknown;
}

/** Stands for a real value that was never read. No test can write it back. */
const UNREAD = {};

/** For an import or a global, which must stay live until it is overridden. */
export function overridingStorage({ read, apply, loadsOnRead }: Overridable): Storage {
  let override: Override | undefined;

  function setOverride(next: Override | undefined): void {
    override = next;
    apply(next?.box);
  }

  function overrideWith(value: unknown): Override | undefined {
    if (!override) return { box: [value], hidden: loadsOnRead ? UNREAD : read() };
    // A spy restores by writing back what it found, which must make the binding live again.
    if (is(value, override.hidden)) return undefined;
    return { box: [value], hidden: override.hidden };
  }

  return {
    read,
    write(value) {
      const before = override;
      setOverride(overrideWith(value));
      return () => setOverride(before);
    },
  };
}
