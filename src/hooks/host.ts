// What the handle needs from Node. Each part is loaded when a test first calls for it.
import { isSwitchedOn } from '../config/switch';
import { findRegistry } from '../runtime/registry';
import type { Host } from '../runtime/types';
import { once } from '../once';

/** A test may clear the environment after the hook has read it. */
export const isOn = (): boolean => (findRegistry()?.byId.size ?? 0) > 0 || isSwitchedOn();

const specifiers = once((): typeof import('./specifiers') => require('./specifiers'));

export const nodeHost: Host = {
  isOn,
  resolve: (specifier) => specifiers().idsOf(specifier),
  identify: (specifier, importer) => specifiers().identify(specifier, importer),
  find: (value) => (require('./find-loaded') as typeof import('./find-loaded')).findLoaded(value),
  outOfReach: (id, value) =>
    (require('./reasons') as typeof import('./reasons')).explain(id, value),
};
