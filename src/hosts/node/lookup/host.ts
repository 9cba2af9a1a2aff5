// How Node identifies a module at run time.
import { warn } from '../../../config/log';
import { isSwitchedOn } from '../../../config/switch';
import { isRegistryOpen, openRegistry } from '../../../runtime/registry/open';
import type { Platform } from '../../platform';
import { findLoaded } from './find-loaded';
import { explain } from './reasons';
import { dependencyIds, identify, idsOf } from './specifiers';

/** Once on, it stays on: a test may clear the environment, and `require.cache` too. */
export function isOn(): boolean {
  if (!isRegistryOpen() && isSwitchedOn()) openRegistry();
  return isRegistryOpen();
}

export const nodePlatform: Platform = {
  isOn,
  warn,
  resolve: idsOf,
  identify,
  dependencyIds,
  find: findLoaded,
  outOfReach: explain,
};
