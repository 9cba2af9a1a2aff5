// How Node identifies a module at run time.
import { warn } from '../../../config/log';
import { isSwitchedOn } from '../../../config/switch';
import { withBuiltins } from '../../../isolation';
import { isRegistryOpen, openRegistry } from '../../../runtime/registry/open';
import { addEvalFields } from '../../../runtime/registry/real-eval';
import type { Platform } from '../../common/platform';
import { callerFile } from '../../../config/caller';
import { cachedInstance, findLoaded } from './find-loaded';
import { explain } from './reasons';
import { dependencyIds, identify, idsOf } from './specifiers';

/** Once on, it stays on: a test may clear the environment, and `require.cache` too. */
export function isOn(): boolean {
  if (!isRegistryOpen() && isSwitchedOn()) {
    openRegistry();
    addEvalFields();
  }
  return isRegistryOpen();
}

/** A test may use the handle while it has a stub on `path` or `url`. */
const pastStubs =
  <Args extends unknown[], Result>(work: (...args: Args) => Result) =>
  (...args: Args): Result =>
    withBuiltins(() => work(...args));

export const nodePlatform: Platform = {
  isOn,
  warn,
  resolve: pastStubs(idsOf),
  callerFile,
  currentInstance: cachedInstance,
  identify,
  dependencyIds: pastStubs(dependencyIds),
  find: pastStubs(findLoaded),
  outOfReach: pastStubs(explain),
};
