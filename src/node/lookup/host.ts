// What the handle needs from Node.
import { isSwitchedOn } from '../../config/switch';
import { findRegistry, getRegistry } from '../../runtime/registry';
import type { Host } from '../../runtime/types';
import { dependencyIds, identify, idsOf } from './specifiers';
import { findLoaded } from './find-loaded';
import { explain } from './reasons';
import { warn } from '../../config/log';

/** Once on, it stays on: a test may clear the environment, and `require.cache` too. */
export function isOn(): boolean {
  if (!findRegistry() && isSwitchedOn()) getRegistry();
  return findRegistry() !== undefined;
}

export const nodeHost: Host = {
  isOn,
  warn,
  resolve: idsOf,
  identify,
  dependencyIds,
  find: findLoaded,
  outOfReach: explain,
};
