// What the mocks need of a host to work out where each import leads. Nothing here runs a copy.
import type { Steps } from '../pipeline/steps';
import type { Attributes, ModuleInfo, Resolution, Target, Via } from './modules';

export interface Resolver {
  /** As the host itself would, so that its aliases hold. */
  resolve(specifier: string, from: string, via: Via, attributes?: Attributes): Resolution;
  /** False while it would be costly to ask the other way, as in Node before the ESM hooks are there. */
  resolvesBothWays?(): boolean;
}

export interface ModuleHost extends Resolver {
  /** Reads a module's outline, after the host's compilers and without running it. */
  inspect(target: Target, via: Via, options?: InspectOptions): ModuleInfo;
  /** What the shared instance has required so far. */
  requiredBy(file: string): Target[];
  /** The exports that the test itself would get, but past any `mock()`. */
  requireShared(id: string): unknown;
  /** What else may mend a specifier that does not resolve. */
  fixOfUnresolved?(specifier: string): string | undefined;
  /**
   * The files that the host's own mock of this file runs: the file itself if it spies on that or keeps
   * a part of it, its file in `__mocks__`, and what its factory has loaded.
   */
  filesBehindMock?(file: string): string[];
  /**
   * For a host whose answers take time. It repeats `work` until that has had every answer it asks for. Until
   * then some are failures, so `work` must change nothing that outlives it.
   */
  rehearse?<T>(work: () => T, options: { canAwait: boolean }): Steps<T>;
}

export interface InspectOptions {
  /** Checks that the file has not changed since it was last read. */
  fresh?: boolean;
  /** See `ModuleInfo`. */
  replaced?: string[];
}

/** What a question throws in a rehearsal, while its answer is not in. */
export const NOT_YET = new Error('The host has not answered yet.');

export function* rehearsed<T>(
  host: ModuleHost,
  work: () => T,
  options: { canAwait: boolean },
): Steps<T> {
  return host.rehearse ? yield* host.rehearse(work, options) : work();
}

export const otherWay = (via: Via): Via => (via === 'import' ? 'require' : 'import');

/** For what a test wrote, and no module. If both ways fail, the failure is that of the first. */
export function resolveEitherWay(
  host: Resolver,
  specifier: string,
  from: string,
  first: Via,
): Resolution {
  const resolution = host.resolve(specifier, from, first);
  if (resolution.target || host.resolvesBothWays?.() === false) return resolution;

  const other = host.resolve(specifier, from, otherWay(first));
  return other.target ? other : resolution;
}
