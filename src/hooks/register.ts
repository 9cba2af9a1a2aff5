// What expropriate/register does once the environment mentions the switch.
import { warn } from '../config/log';
import { isSwitchedOn, switchWarning } from '../config/switch';

function install(): void {
  const { nodeRegistry } = require('./state') as typeof import('./state');
  const { hooks } = nodeRegistry();
  if (hooks.isPreloaded) return;
  // Reading the options first makes a mistake in them the first thing that the user sees.
  (require('./project') as typeof import('./project')).currentProject();
  const { installCommonJsHook } = require('./commonjs') as typeof import('./commonjs');
  const { installEsmHooks } = require('./install-esm') as typeof import('./install-esm');
  hooks.isPreloaded = true;
  (hooks.moveToFront ?? installEsmHooks)();
  installCommonJsHook();
}

// In a worker, Node marks `process.abort` as disabled. Asking node:worker_threads takes 5 ms.
const isMainThread = !('disabled' in process.abort);

// A --require preload also runs on Node's hooks thread, the one worker that has no parent port.
if (
  isMainThread ||
  (require('node:worker_threads') as typeof import('node:worker_threads')).parentPort
) {
  const warning = isMainThread ? switchWarning() : undefined;
  if (warning) warn(warning);
  if (isSwitchedOn()) install();
}
