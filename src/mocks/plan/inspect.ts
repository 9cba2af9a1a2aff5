import type { CopyHost, InspectOptions } from '../host';
import type { ModuleInfo, Target, Via } from '../modules';

/** For a module that has no text to read. */
export function withoutText(target: Target, kind: ModuleInfo['kind'], why?: string): ModuleInfo {
  return {
    target,
    kind,
    outline: () => undefined,
    published: [],
    whyOutOfReach: () => why,
  };
}

/** For a module that may never have to load, so that one which cannot compile is no error yet. */
export function tryToInspect(
  host: CopyHost,
  target: Target,
  via: Via,
  options?: InspectOptions,
): ModuleInfo {
  try {
    return host.inspect(target, via, options);
  } catch {
    return withoutText(target, 'other');
  }
}
