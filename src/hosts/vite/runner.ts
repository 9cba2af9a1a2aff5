import { findConfigFile, type ConfigFile } from '../common/config-file';
import { inConfig, SUPPORTED, switchOnIn, type Runner, type RunnerMocks } from '../common/runner';
import { readVariable } from '../common/variables';

/** The variable in which the plugin tells Vitest's workers how to mend a mistake in the config. */
export const MISTAKE_VARIABLE = 'EXPROPRIATE_VITEST_MISTAKE';

/** What the plugin gives the tests through Vitest's `provide`, for `load` and `mock`. */
export const PROVIDED_KEY = 'expropriate';

export interface Provided {
  /** The file that offers them. */
  entry: string;
  /** Vitest's name and version. */
  runner: string;
  /** Vite's. */
  root: string;
  /** The plugin's number for the project, and its folder for questions. See copies/protocol.ts. */
  project: number;
  folder: string;
}

type ModuleEntries = Map<string, { promise?: unknown }>;

/** What we read of a worker's state. It is no public interface, so any part may be missing. */
interface Worker {
  config?: { root?: string; experimental?: { viteModuleRunner?: boolean } };
  providedContext?: { [PROVIDED_KEY]?: Provided };
  /** From Vitest 4. */
  evaluatedModules?: { idToModuleMap?: ModuleEntries };
  /** In Vitest 3. */
  moduleCache?: ModuleEntries;
}

export const vitestWorker = (): Worker | undefined =>
  (globalThis as { __vitest_worker__?: Worker }).__vitest_worker__;

/** With `viteModuleRunner: false` Node's loader runs the tests, and Node is the host. */
function isRunning(): boolean {
  const worker = vitestWorker();
  return worker !== undefined && worker.config?.experimental?.viteModuleRunner !== false;
}

interface Loader {
  createRequire(file: string): (file: string) => { mocksInVitest(provided: Provided): RunnerMocks };
}

interface Mocker {
  /** From Vitest 4. */
  moduleRunner?: { evaluator?: { vm?: { externalModulesExecutor?: Loader } } };
  /** In Vitest 3. */
  executor?: { externalModules?: Loader };
}

/** A vm pool has a loader of its own, which runs a file in the realm of the tests. */
function loaderOfRealm(): Loader | undefined {
  const { moduleRunner, executor } =
    (globalThis as { __vitest_mocker__?: Mocker }).__vitest_mocker__ ?? {};
  const ofPool = moduleRunner?.evaluator?.vm?.externalModulesExecutor ?? executor?.externalModules;
  return ofPool ?? (globalThis.process?.getBuiltinModule?.('node:module') as Loader | undefined);
}

function mocks(): RunnerMocks | undefined {
  const provided = vitestWorker()?.providedContext?.[PROVIDED_KEY];
  if (!provided) return undefined;
  const { entry } = provided;
  return loaderOfRealm()?.createRequire(entry)(entry).mocksInVitest(provided);
}

const EXTENSIONS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];

function configOf(args: string[] = []): ConfigFile {
  const usual = ['vitest', 'vite'].flatMap((tool) =>
    EXTENSIONS.map((each) => `${tool}.config.${each}`),
  );
  return findConfigFile(args, usual, vitestWorker()?.config?.root);
}

function addPlugin(args?: string[]): string {
  const { name, isModule, exists } = configOf(args);
  const line =
    isModule || !exists
      ? "import expropriate from 'expropriate/vite'"
      : "write const expropriate = require('expropriate/vite')";
  return inConfig(
    `In ${exists ? name : `a new ${name}`}, ${line} and add plugins: [expropriate()].`,
  );
}

export const vitestRunner: Runner = {
  name: 'vitest',
  isRunning,
  leavesApiToNode: true,
  switchOn: () => switchOnIn('vitest', configOf().name),
  addPlugin,
  fixOfKnownMistake: () => readVariable(MISTAKE_VARIABLE),
  mocks,
  fixForMocks: () =>
    `It needs Vitest ${SUPPORTED.Vitest} and a pool that runs in Node. Else use replaceImports() or vi.mock.`,
};
