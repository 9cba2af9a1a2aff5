// What the modules that Vitest runs import: the runtime, and Vitest's own knowledge of its modules.
import { hardened } from '../../runtime/hardened';
import { isCopy } from '../../runtime/registry/copies';
import { realProcess } from '../../runtime/registry/open';
import { idsByPath } from '../../runtime/lookup/by-specifier';
import { isHeldByLoader } from '../../runtime/registry/modules';
import type { ModuleRecord } from '../../runtime/registry/records';
import { fileOfAlias, setRunnerLookup } from '../../runtime/registry/runner';
import { addUnder } from '../../shared/sets';
import { callerOfApi } from '../common/caller-of-api';
import { vitestWorker } from './runner';

export { registry } from '../browser-runtime';

interface Mock {
  type: string;
  /** What its factory has given. */
  cache?: object;
}

interface Mocker {
  getDependencyMock?(id: string): Mock | undefined;
  /** While a factory runs, the last id is that of its file, after 'mock:'. */
  getMockContext?(): { callstack: string[] | null };
}

const isWindows = realProcess()?.platform === 'win32';

const viteIdOf = ({ id }: ModuleRecord): string => (isWindows ? id.replace(/\\/g, '/') : id);

const mocker = (): Mocker | undefined =>
  (globalThis as { __vitest_mocker__?: Mocker }).__vitest_mocker__;

const mockOf = (id: string): Mock | undefined => mocker()?.getDependencyMock?.(id);

/** `vi.resetModules()` keeps each module's entry, and takes its promise away. */
function wasReset(id: string): boolean {
  const { evaluatedModules, moduleCache } = vitestWorker() ?? {};
  const entries = evaluatedModules?.idToModuleMap ?? moduleCache;
  return Boolean(entries?.has(id)) && !entries?.get(id)?.promise;
}

function currentInstance(record: ModuleRecord): ModuleRecord | undefined {
  const mock = mockOf(viteIdOf(record))?.type;
  // `{ spy: true }` runs the module past Vitest's entries, and keeps that instance through a reset.
  if (mock === 'autospy') return record;
  // These never call the real module. A factory may.
  if (mock === 'automock' || mock === 'redirect') return undefined;

  const isGone = !isHeldByLoader(record) && wasReset(viteIdOf(record));
  return isGone ? undefined : record;
}

/** Vite's prefix for a file outside its root, or the slash before a Windows drive. */
const BEFORE_PATH = /^\/@fs|^\/(?=\w:)/;

/** A page's URL holds the whole path of a file, or its path from Vite's root. */
function pathsOf(caller: string): string[] {
  if (!caller.startsWith('http')) return [caller];
  const inUrl = decodeURIComponent(new URL(caller).pathname);
  const path = inUrl.replace(BEFORE_PATH, '');
  return [path, `${vitestWorker()?.config?.root}${path}`];
}

/** Node's build of the API knows its caller and has a resolver, but that would drop a query. */
function resolve(specifier: string, knownCaller: string | undefined): string[] | undefined {
  const aliased = fileOfAlias(specifier);
  if (aliased) return [aliased];

  const isForNode = knownCaller !== undefined && !specifier.includes('?');
  if (isForNode || !specifier.startsWith('.')) return undefined;

  const caller = knownCaller ?? callerOfApi() ?? '';
  return [...pathsOf(caller).flatMap((path) => idsByPath(specifier, path)), specifier];
}

/**
 * By each `vi.mock` with a factory, the files that have run for it. Vitest's own list of who imported
 * what is cleared by `vi.resetModules()`, though the mock stays.
 */
const filesRunForMocks = hardened(new WeakMap<object, Set<string>>());

function noteInstance(record: ModuleRecord): void {
  if (isCopy(record)) return;
  try {
    const callstack = mocker()?.getMockContext?.().callstack;
    const runningFactory = callstack?.findLast((id) => id.startsWith('mock:'));
    // Outside any factory, it may be the real module that `vi.importActual` gives for a mocked one.
    const mockedId = runningFactory?.slice('mock:'.length) ?? viteIdOf(record);
    const mock = mockOf(mockedId);

    // Before 5.1, Vitest lists a factory at each import of its mock, even once that has given its result.
    // A module that ends just then, as in an overlapping load, was not loaded by it.
    const hasFactoryEnded = runningFactory !== undefined && mock?.cache !== undefined;
    if (mock?.type === 'manual' && !hasFactoryEnded) addUnder(filesRunForMocks, mock, record.id);
  } catch {
    // The module has stubbed something that Vitest uses.
  }
}

setRunnerLookup({ resolve, noteInstance, filesRunForMocks, currentInstance });
