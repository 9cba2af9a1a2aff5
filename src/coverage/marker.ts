// How a script differs from the text that it was made from. The script carries this itself, as the
// name of a function that nothing calls. V8 lists every function by name, so its figures bring the
// numbers along, from whichever thread or realm.
import type { Profiler } from 'node:inspector';
import type { Edit } from '../transform/types';

export interface Layout {
  /** It is a copy of a runner's script, which only that runner's host can put in its place. */
  isRunnersCopy: boolean;
  /** By how much the script is longer than the file's shared instance. */
  surplus: number;
  /** Where the original ends, and generated code begins. */
  tailStart: number;
  /** A top-level block that starts here or later is owed to the tail. */
  bodyEnd: number;
  /** The start and end of each class whose static initialiser is ours alone. */
  addedStatics: number[];
  /** Each edit that changed a length, at its offset in the original. */
  shifts: { start: number; removed: number; added: number }[];
}

const PREFIX = '$expropriate_';

/** `edits` are those before `tailStart`. */
export function layoutOf(edits: Edit[], tailStart: number): Layout {
  const shifts = edits.map(({ start, end, text }) => ({
    start,
    removed: end - start,
    added: text.length,
  }));
  return {
    isRunnersCopy: false,
    surplus: 0,
    tailStart,
    bodyEnd: tailStart,
    addedStatics: edits.flatMap(({ givesStaticTo }) => givesStaticTo ?? []),
    shifts: shifts.filter(({ removed, added }) => removed !== added),
  };
}

export function markerOf(layout: Layout): string {
  const numbers = [
    Number(layout.isRunnersCopy),
    layout.surplus,
    layout.tailStart,
    layout.bodyEnd,
    layout.addedStatics.length,
    ...layout.addedStatics,
    ...layout.shifts.flatMap(({ start, removed, added }) => [start, removed, added]),
  ];
  return `function ${PREFIX}${numbers.join('_')}(){}`;
}

export interface Marker extends Layout {
  /** The marker's own entry among the script's functions. */
  entry: Profiler.FunctionCoverage;
}

export function markerIn({ functions }: Profiler.ScriptCoverage): Marker | undefined {
  const entry = functions.find(({ functionName }) => functionName.startsWith(PREFIX));
  if (!entry) return undefined;
  const numbers = entry.functionName.slice(PREFIX.length).split('_').map(Number);

  // They are taken off the front, in the order in which `markerOf` wrote them.
  const [flag, surplus, tailStart, bodyEnd, staticsLength] = numbers.splice(0, 5);
  const addedStatics = numbers.splice(0, staticsLength);
  const shifts = Array.from({ length: numbers.length / 3 }, (_, n) => ({
    start: numbers[n * 3],
    removed: numbers[n * 3 + 1],
    added: numbers[n * 3 + 2],
  }));
  return { entry, isRunnersCopy: flag === 1, surplus, tailStart, bodyEnd, addedStatics, shifts };
}
