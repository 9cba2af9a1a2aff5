// What we require goes to a module cache of our own, past every later hook. A project may have our
// acorn in `include`, and be halfway through loading it when we need it.
import Module = require('node:module');
import { once } from '../shared/once';
import { findStub, withRealLoader } from './levels';

type ModuleCache = Record<string, NodeJS.Module | undefined>;

const loader = Module as unknown as { _cache: ModuleCache };
const MOCK_FS = /[\\/]mock-fs[\\/]lib[\\/]index\.js$/;

const ownCache: ModuleCache = Object.create(null);
let isPrivate = false;

/** mock-fs works below `fs`, where no stub shows. It gives itself away by replacing `process.cwd`. */
function pastMockFs<T>(usersCache: ModuleCache, work: () => T): T {
  const isCwdStubbed = findStub(({ key }) => key === 'cwd') !== undefined;
  if (!isCwdStubbed) return work();

  const file = Object.keys(usersCache).find((each) => MOCK_FS.test(each));
  const bypass = file && usersCache[file]?.exports?.bypass;
  return typeof bypass === 'function' ? bypass(work) : work();
}

/** For a part of our own code that is required late, whatever a test has done to the loader by then. */
export const onFirstNeed = <Part>(requirePart: () => Part): (() => Part) =>
  once(() => withRealLoader(() => pastMockFs(loader._cache, requirePart)));

export const isWorkingPrivately = (): boolean => isPrivate;

/** `work` must run none of the user's code. */
export function privately<T>(work: () => T): T {
  if (isPrivate) return work();

  const usersCache = loader._cache;
  loader._cache = ownCache;
  isPrivate = true;
  try {
    return withRealLoader(() => pastMockFs(usersCache, work));
  } finally {
    isPrivate = false;
    loader._cache = usersCache;
  }
}
