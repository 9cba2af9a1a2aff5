// Calls of our own code and of the user's nest in each other. A level remembers whose turn it is,
// so that stubs are searched for only when that changes.
import { BUILTINS, FILE_SYSTEM, LOADER } from './originals';
import {
  hasAdditions,
  putStubsBack,
  searchStubs,
  setAdditionsAside,
  setStubsAside,
  type SetAside,
} from './stubs';

const OBJECT_PROTOTYPE = Object.prototype;
const ARRAY_PROTOTYPE = Array.prototype;

interface Level {
  /** The originals are in place. */
  isEntered: boolean;
  /** What was taken off them on the way in. */
  stubs: SetAside | undefined;
  setAside(): SetAside | undefined;
}

function createLevel(setAside: Level['setAside']): Level {
  return { isEntered: false, stubs: undefined, setAside };
}

const builtins = createLevel(() => {
  const onObjects = setAdditionsAside(OBJECT_PROTOTYPE);
  const additions = setAdditionsAside(ARRAY_PROTOTYPE, onObjects);
  return setStubsAside(BUILTINS, additions);
});
const fileSystem = createLevel(() => setStubsAside(FILE_SYSTEM));
const loader = createLevel(() => setStubsAside(LOADER));

function enter(level: Level): void {
  if (level.isEntered) return;
  level.isEntered = true;
  level.stubs = level.setAside();
}

function leave(level: Level): void {
  if (!level.isEntered) return;
  level.isEntered = false;
  putStubsBack(level.stubs);
}

/** Enters or leaves a level for as long as `work` runs. */
function during<T>(move: typeof enter, level: Level, work: () => T): T {
  const moveBack = level.isEntered ? enter : leave;
  move(level);
  try {
    return work();
  } finally {
    moveBack(level);
  }
}

/** Runs `work` with the language's real built-ins and the real `path`. */
export const withBuiltins = <T>(work: () => T): T => during(enter, builtins, work);

/** Whether every object or array seems to have a property that a test has put on their prototype. */
export const hasMisleadingPrototypes = (): boolean =>
  hasAdditions(OBJECT_PROTOTYPE) || hasAdditions(ARRAY_PROTOTYPE);

/** Runs `work` with the real `fs` too. */
export const unstubbed = <T>(work: () => T): T =>
  withBuiltins(() => during(enter, fileSystem, work));

/** Runs `work` with the CommonJS loader as it was before any later hook, too. */
export const withRealLoader = <T>(work: () => T): T => unstubbed(() => during(enter, loader, work));

/** Inside `withRealLoader`, a wrapper that was accepted must call what it wraps and do nothing else. */
export const isLoaderToBeReal = (): boolean => loader.isEntered;

/** Leaves a wrapper of ours in place. Each change of the loader costs V8 what it has compiled of it. */
export function acceptWrapper(wrapped: unknown, wrapper: unknown): void {
  const index = LOADER.values.indexOf(wrapped);
  if (index >= 0) LOADER.values[index] = wrapper;
}

/** Runs the user's code, from inside `withBuiltins` or `unstubbed`, with the stubs in place. */
export const restubbed = <T>(work: () => T): T =>
  during(leave, builtins, () => during(leave, fileSystem, work));

/** Inside `withBuiltins`: searches the stubs that it has set aside. */
export const findStub = (test: (stub: SetAside) => boolean): SetAside | undefined =>
  searchStubs(builtins.stubs, test);

/** The key of a built-in whose stub could not be set aside. No result can be trusted then. */
export const stuckBuiltin = (): string | symbol | undefined =>
  findStub(({ isStuck }) => isStuck)?.key;
