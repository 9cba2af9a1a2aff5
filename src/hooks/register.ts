// What expropriate/register does once the environment mentions the switch.
import { isMainThread, parentPort } from 'node:worker_threads';
import { warn } from '../config/log';
import { isSwitchedOn, switchWarning } from '../config/switch';

function install(): void {
  const { nodeRegistry } = require('./state') as typeof import('./state');
  const { hooks } = nodeRegistry();
  if (hooks.commonJs) return;
  // Reading the options first makes a mistake in them the first thing that the user sees.
  (require('./project') as typeof import('./project')).currentProject();
  const { installCommonJsHook } = require('./commonjs') as typeof import('./commonjs');
  const { installEsmHooks } = require('./install-esm') as typeof import('./install-esm');
  installEsmHooks();
  installCommonJsHook();
  hooks.commonJs = true;
}

// A --require preload also runs on Node's hooks thread, the one worker that has no parent port.
if (isMainThread || parentPort) {
  const warning = isMainThread ? switchWarning() : undefined;
  if (warning) warn(warning);
  if (isSwitchedOn()) install();
}
