// What the handle needs from Node. Nothing is loaded until a test calls for it.
import { isSwitchedOn } from '../config/switch';
import { unresolvedModule } from '../errors';
import { keys } from '../runtime/intrinsics';
import { findRegistry, getRegistry } from '../runtime/registry';
import type { Host } from '../runtime/types';
import { NodeModule } from './node-module';
import { toPath } from './paths';

/** A test may clear the environment after the hook has read it. */
export const isOn = (): boolean => isSwitchedOn() || (findRegistry()?.byId.size ?? 0) > 0;

function resolve(specifier: string, from?: string): string[] {
  const { callerFile } = require('./caller') as typeof import('./caller');
  const { isFailure, resolveEitherWay, resolveVia, viaOf } =
    require('./resolve') as typeof import('./resolve');
  const { nodeRegistry } = require('./state') as typeof import('./state');
  const parent = from === undefined ? callerFile() : toPath(from);
  const { hooks } = nodeRegistry();
  const via = viaOf(parent);
  const found = resolveEitherWay(specifier, parent, via);
  if (!isFailure(found)) {
    const other =
      hooks.esmGeneration > 0 &&
      resolveVia(specifier, parent, via === 'import' ? 'require' : 'import');
    const ids =
      via === 'import' || specifier.includes('?') ? [found.url, found.id] : [found.id, found.url];
    return other && !isFailure(other) && other.id !== found.id
      ? [...ids, other.url, other.id]
      : ids;
  }
  const nearby = registeredNear(specifier, parent);
  if (nearby.length > 0) return nearby;
  throw unresolvedModule(specifier, parent, found.failure.message);
}

/** In Jest and Vitest, Node may not know the extensions that the runner tries. */
function registeredNear(specifier: string, parent: string): string[] {
  const path = require('node:path') as typeof import('node:path');
  const { SOURCE_FILE } = require('../transform/dialect') as typeof import('../transform/dialect');
  const stem = path.resolve(path.dirname(parent), specifier).replace(SOURCE_FILE, '');
  const stems = [stem, path.join(stem, 'index')];
  return [...getRegistry().byId.keys()].filter((id) => stems.includes(id.replace(SOURCE_FILE, '')));
}

export const nodeHost: Host = {
  isOn,
  resolve,
  loaded: () => keys(NodeModule._cache ?? {}).map((id) => [id, NodeModule._cache[id]?.exports]),
  outOfReach: (id, value) =>
    (require('./reasons') as typeof import('./reasons')).explain(id, value),
};
