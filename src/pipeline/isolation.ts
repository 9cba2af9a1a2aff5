// Keeps our own work apart from the test's: from its stubs, its module cache and our own hooks.
import fs from 'node:fs';
import Module from 'node:module';

const NodeModule = Module as unknown as { _cache: Record<string, NodeJS.Module | undefined> };

interface Method {
  holder: Record<string, unknown>;
  name: string;
  value: unknown;
}

const methodsOf = (holder: object, names: string[]): Method[] =>
  names
    .map((name) => ({ holder, name, value: Reflect.get(holder, name) }) as Method)
    .filter(({ value }) => typeof value === 'function');

const ORIGINALS = [
  ...methodsOf(fs, [
    'readFileSync',
    'openSync',
    'readSync',
    'closeSync',
    'realpathSync',
    'existsSync',
    'statSync',
    'lstatSync',
    'writeFileSync',
    'mkdirSync',
    'appendFileSync',
    'readdirSync',
    'rmSync',
  ]),
  ...methodsOf(JSON, ['parse', 'stringify']),
  ...methodsOf(Object, Object.getOwnPropertyNames(Object)),
];

/** The stubs that are set aside, while they are. */
let setAside: Method[] | undefined;

function setStubsAside(): void {
  setAside = [];
  for (const { holder, name, value } of ORIGINALS) {
    const current = holder[name];
    if (current !== value && Reflect.set(holder, name, value)) {
      setAside.push({ holder, name, value: current });
    }
  }
}

function putStubsBack(): void {
  for (const { holder, name, value } of setAside!) holder[name] = value;
  setAside = undefined;
}

function between<T>(before: () => void, work: () => T, after: () => void): T {
  before();
  try {
    return work();
  } finally {
    after();
  }
}

/** Runs `work` with the real `fs`, `JSON` and `Object` methods, and then puts any stubs back. */
export const unstubbed = <T>(work: () => T): T =>
  setAside ? work() : between(setStubsAside, work, putStubsBack);

/** Runs the user's code, from inside `unstubbed`, with the stubs in place. */
export const restubbed = <T>(work: () => T): T =>
  setAside ? between(putStubsBack, work, setStubsAside) : work();

const ownCache: typeof NodeModule._cache = Object.create(null);
let depth = 0;

export const isWorkingPrivately = (): boolean => depth > 0;

/**
 * Runs `work` so that what it requires goes to a cache of our own, past every hook of ours. A
 * project may have our acorn in `include`, and be halfway through loading it.
 */
export function privately<T>(work: () => T): T {
  const cache = NodeModule._cache;
  NodeModule._cache = ownCache;
  depth++;
  try {
    return unstubbed(work);
  } finally {
    depth--;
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
