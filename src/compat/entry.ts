// What the two drop-ins share: the file that paths resolve from, and the way to the engine.
import { ownFile } from '../config/own-files';
import { callerFile } from '../config/caller';
import { needsNodeLoader } from '../errors';
import { isOn } from '../hosts/node/lookup/platform';
import { NodeModule } from '../hosts/node/internals';
import { switchIsOff } from '../hosts/runners';
import { once } from '../shared/once';
import type { Origin } from './origin';

type Engine = typeof import('./engine');

/** Bun's `node:module` only looks like Node's. */
const hasLoader = typeof NodeModule.prototype.load === 'function';

const NO_LOADER =
  "rewire and proxyquire need Node's CommonJS loader. Use expropriate(), replace() or replaceImports().";

/**
 * Node's own loader runs the engine, even under Jest, as it does the originals. The engine is
 * then in the realm in which its copies run, and finds the real module cache.
 */
const loadEngine = once((): Engine => {
  const file = ownFile('dist/compat/engine.js');
  return NodeModule.prototype.require.call(new NodeModule(file), file);
});

/** Starts the engine now, before a test can stub what that needs. */
export function startIfOn(): void {
  if (isOn() && hasLoader) loadEngine();
}

export function engine(): Engine {
  if (!isOn()) throw switchIsOff();
  if (!hasLoader) throw needsNodeLoader('require', NO_LOADER);
  return loadEngine();
}

/** A file that only passes a drop-in on, and leaves the cache to do so again, is not its requirer. */
export function originOf(
  dropIn: (...args: never[]) => unknown,
  parent: NodeJS.Module | null | undefined,
): Origin {
  const isAlias = parent?.exports === dropIn && NodeModule._cache[parent.filename] !== parent;
  if (isAlias) return originOf(dropIn, parent.parent);
  return { requirer: parent ?? undefined, caller: once(callerFile) };
}
