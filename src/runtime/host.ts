// How a host identifies a module at run time. It is the other half of pipeline/host.ts: the ids
// here are those that the host gave there.
import type { Warning } from '../warnings';
import type { ModuleRecord } from './registry/records';

/** A module that was found. It has no record if it is out of reach. */
export interface Found {
  id: string;
  record?: ModuleRecord;
}

/** What a runner that loads modules itself knows of them. The code that its tails load sets it. */
export interface RunnerLookup {
  /** As the host's, which is asked if this gives nothing. */
  resolve(specifier: string, caller: string | undefined): string[] | undefined;
  /** Called from each tail, and so under a test's stubs. */
  noteInstance?(record: ModuleRecord, url: string | undefined): void;
  /** The runner has dropped this file's instances, as they held a mock that is undone. */
  forgetInstances?(id: string): void;
  /** By the runner's object for one of its own mocks, the files that have run for that. */
  filesRunForMocks?: WeakMap<object, Set<string>>;
  /** The instance that an import would give now, given the last that ran. */
  currentInstance(last: ModuleRecord): ModuleRecord | undefined;
  /**
   * For a runner that runs the API's file again after a reset: the exports of its first run, by the
   * file's name and build. Only the code that scripts/in-sandbox.mjs adds to that file uses it.
   */
  startedApis?: Record<string, object>;
}

export interface Host {
  /** It opens the registry before it gives true. */
  isOn(): boolean;
  warn(warning: Warning): void;

  /** The ids that the module may have which the calling test names by this specifier. */
  resolve(specifier: string): string[];
  /** That test's file, if the host can tell. */
  callerFile?(): string;
  /** The instance that an import of this id would give now. By default it is the last that ran. */
  currentInstance?(id: string): ModuleRecord | undefined;
  /** The ids for a specifier in a module. It gives none in place of an error. */
  dependencyIds(specifier: string, importer: string): string[];
  /** What two spellings of one import have in common, where the host can resolve them. */
  identify?(specifier: string, importer: string): string | undefined;
  /** Looks among the host's own modules for a value that the registry does not know. */
  find?(value: object, host: Host): Found | undefined;

  /** Whether a library, and not a test, reads this name from this line of a stack trace. */
  isReadByLibrary(name: string, frame: string): boolean;
  /** The error for a call while `isOn` is false, with this host's fix. */
  switchedOff(): Error;
  /** The error for a module with no record, given its id or else its value. */
  outOfReach(id: string | undefined, value?: object): Error;
}
