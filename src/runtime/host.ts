// How a host identifies a module at run time. It is the other half of pipeline/host.ts: the ids
// here are those that the host gave there.
import type { Warning } from '../warnings';
import type { ModuleRecord } from './registry/records';

/** A module that was found. It has no record if it is out of reach. */
export interface Found {
  id: string;
  record?: ModuleRecord;
}

export interface Host {
  /** It opens the registry before it gives true. */
  isOn(): boolean;
  warn(warning: Warning): void;

  /** The ids that the module may have which the calling test names by this specifier. */
  resolve(specifier: string): string[];
  /** The same for a specifier in a module. It gives none in place of an error. */
  dependencyIds(specifier: string, importer: string): string[];
  /** What two spellings of one import have in common, where the host can resolve them. */
  identify?(specifier: string, importer: string): string | undefined;
  /** Looks among the host's own modules for a value that the registry does not know. */
  find?(value: object): Found | undefined;

  /** Whether a line of a stack trace lies in an assertion library. */
  isAssertionFrame(line: string): boolean;
  /** The error for a call while `isOn` is false, with this host's fix. */
  switchedOff(): Error;
  /** The error for a module with no record, given its id or else its value. */
  outOfReach(id: string | undefined, value?: object): Error;
}
