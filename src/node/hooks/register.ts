// What expropriate/register does once the environment mentions the switch.
import { warn } from '../../config/log';
import { isSwitchedOn, switchWarning } from '../../config/switch';
import { installCommonJsHook } from './commonjs';
import { installEsmHooks } from './install-esm';
import { currentProject } from '../../pipeline/project';
import { nodeRegistry } from '../state';
import { capabilities } from '../capabilities';

function install(): void {
  const { hooks } = nodeRegistry();
  if (hooks.isPreloaded) return;
  // Reading the options first makes a mistake in them the first thing that the user sees.
  currentProject();
  hooks.isPreloaded = true;
  (hooks.moveToFront ?? installEsmHooks)();
  installCommonJsHook();
}

/** A --require preload also runs on Node's hooks thread, the one worker that has no parent port. */
const isUsersWorker = (): boolean =>
  Boolean((require('node:worker_threads') as typeof import('node:worker_threads')).parentPort);

export function register(): void {
  const { isMainThread } = capabilities;
  const warning = isMainThread ? switchWarning() : undefined;
  if (warning) warn(warning);
  if (isSwitchedOn() && (isMainThread || isUsersWorker())) install();
}
