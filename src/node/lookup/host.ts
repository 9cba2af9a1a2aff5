// What the handle needs from Node.
import { isSwitchedOn } from '../../config/switch';
import { findRegistry } from '../../runtime/registry';
import type { Host } from '../../runtime/types';
import { dependencyIds, identify, idsOf } from './specifiers';
import { findLoaded } from './find-loaded';
import { explain } from './reasons';
import { warn } from '../../config/log';

/** A test may clear the environment after the hook has read it. */
export const isOn = (): boolean => (findRegistry()?.byId.size ?? 0) > 0 || isSwitchedOn();

export const nodeHost: Host = {
  isOn,
  warn,
  resolve: idsOf,
  identify,
  dependencyIds,
  find: findLoaded,
  outOfReach: explain,
};
