// Keeps our own work apart from the test's: from its stubs, its module cache and our own hooks.
// That lets the rest of the code be ordinary. Each level includes the one before it.
import fs = require('node:fs');
import Module = require('node:module');
import path = require('node:path');
import {
  putStubsBack,
  setAdditionsAside,
  setStubsAside,
  snapshotOf,
  type SetAside,
  type Snapshot,
} from './stubs';

type Modules = Record<string, NodeJS.Module | undefined>;
const NodeModule = Module as unknown as { _cache: Modules; _extensions: object; prototype: object };

const { getPrototypeOf } = Object;
const CLASSES = [Object, Array, String, Number, RegExp, Function, Map, Set, WeakMap, Promise];
const ITERATORS = [
  [].values(),
  new Map().values(),
  new Set().values(),
  ''[Symbol.iterator](),
  ''.matchAll(/ /g),
];
const GENERATOR = getPrototypeOf(function* () {}).prototype;
const GLOBALS =
  `globalThis process Buffer URL TextEncoder JSON Math Reflect Symbol Proxy Boolean BigInt Error TypeError SyntaxError
  RangeError Uint8Array Int32Array parseInt parseFloat isFinite isNaN encodeURIComponent decodeURIComponent`.split(
    /\s+/,
  );

const BUILTINS = snapshotOf([
  [globalThis, [...GLOBALS, ...CLASSES.map(({ name }) => name)]],
  ...CLASSES.flatMap((each): [object][] => [[each], [each.prototype]]),
  ...ITERATORS.map((each): [object] => [getPrototypeOf(each)]),
  [GENERATOR],
  [getPrototypeOf(GENERATOR)],
  [JSON],
  [Reflect],
  [Math, ['imul', 'max', 'min', 'abs', 'floor']],
  [Symbol, ['for']],
  [Buffer, ['from']],
  [Buffer.prototype, ['toString']],
  [Uint8Array.prototype],
  [path],
  [process, ['cwd']],
]);
const [OBJECTS, ARRAYS] = [Object.prototype, Array.prototype];

const FILE_SYSTEM = snapshotOf([
  [
    fs,
    'readFile open read close realpath exists stat lstat writeFile mkdir appendFile readdir rm'
      .split(' ')
      .map((name) => `${name}Sync`),
  ],
]);

const LOADER = snapshotOf([
  [Module, ['_load', '_resolveFilename', '_findPath', '_resolveLookupPaths', '_nodeModulePaths']],
  [NodeModule.prototype, ['require', 'load', '_compile']],
  [NodeModule._extensions, ['.js', '.json']],
]);

/** The stubs of one snapshot, while they are set aside. */
interface Level {
  isEntered: boolean;
  stubs: SetAside | undefined;
  find(): SetAside | undefined;
}

const levelOf = (snapshot: Snapshot, first?: () => SetAside | undefined): Level => ({
  isEntered: false,
  stubs: undefined,
  find: () => setStubsAside(snapshot, first?.()),
});

const builtins = levelOf(BUILTINS, () => setAdditionsAside(ARRAYS, setAdditionsAside(OBJECTS)));
const fileSystem = levelOf(FILE_SYSTEM);
const loader = levelOf(LOADER);

function turn(level: Level, isEntered: boolean): void {
  if (level.isEntered === isEntered) return;
  level.isEntered = isEntered;
  if (isEntered) level.stubs = level.find();
  else putStubsBack(level.stubs);
}

function at<T>(level: Level, isEntered: boolean, work: () => T): T {
  const was = level.isEntered;
  turn(level, isEntered);
  try {
    return work();
  } finally {
    turn(level, was);
  }
}

/** Runs `work` with the language's real built-ins and the real `path`. */
export const withBuiltins = <T>(work: () => T): T => at(builtins, true, work);

/** Ends the enclosing `withBuiltins` early, for code that goes on to run the user's. */
export const leaveBuiltins = (): void => turn(builtins, false);

/** Runs `work` with the real `fs` too. */
export const unstubbed = <T>(work: () => T): T => withBuiltins(() => at(fileSystem, true, work));

/** Runs the user's code, from inside either of those, with the stubs in place. */
export const restubbed = <T>(work: () => T): T =>
  at(builtins, false, () => at(fileSystem, false, work));

function findStub(test: (stub: SetAside) => boolean): SetAside | undefined {
  let stub = builtins.isEntered ? builtins.stubs : undefined;
  while (stub && !test(stub)) stub = stub.next;
  return stub;
}

/** The key of a built-in whose stub could not be set aside. No result can be trusted then. */
export const stuckBuiltin = (): string | symbol | undefined =>
  findStub(({ isStuck }) => isStuck)?.key;

/** mock-fs works below `fs`, and shows that it is on by replacing `process.cwd`. */
function pastMockFs<T>(modules: Modules, work: () => T): T {
  const isSuspected = findStub(({ key }) => key === 'cwd') !== undefined;
  const file =
    isSuspected &&
    Object.keys(modules).find((each) => /[\\/]mock-fs[\\/]lib[\\/]index\.js$/.test(each));
  const { bypass } = (file && modules[file]?.exports) || {};
  return typeof bypass === 'function' ? bypass(work) : work();
}

const ownCache: Modules = Object.create(null);
let isPrivate = false;

export const isWorkingPrivately = (): boolean => isPrivate;

/**
 * Runs `work` so that what it requires goes to a cache of our own, past every later hook. A project
 * may have our acorn in `include`, and be halfway through loading it. `work` runs none of the user's code.
 */
export function privately<T>(work: () => T): T {
  if (isPrivate) return work();
  const cache = NodeModule._cache;
  NodeModule._cache = ownCache;
  isPrivate = true;
  try {
    return unstubbed(() => at(loader, true, () => pastMockFs(cache, work)));
  } finally {
    isPrivate = false;
    NodeModule._cache = cache;
  }
}

/** Runs `work` without the experimental warning of an API that the user did not ask for. */
export function quietly<T>(work: () => T): T {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return work();
  } finally {
    process.emitWarning = emitWarning;
  }
}
