// What expropriate/register does once the environment mentions the switch.
import { warn } from '../../config/log';
import { isSwitchedOn, switchWarning } from '../../config/switch';
import { installCommonJsHook } from './commonjs';
import { installEsmHooks } from './install-esm';
import { currentProject } from '../../pipeline/project';
import { nodeRegistry } from '../state';
import { capabilities, isHooksThread } from '../capabilities';

function install(): void {
  const { hooks } = nodeRegistry();
  if (hooks.isPreloaded) return;
  // Reading the options first makes a mistake in them the first thing that the user sees.
  currentProject();
  hooks.isPreloaded = true;
  (hooks.moveToFront ?? installEsmHooks)();
  installCommonJsHook();
}

export function register(): void {
  const { isMainThread } = capabilities;
  const warning = isMainThread ? switchWarning() : undefined;
  if (warning) warn(warning);
  if (isSwitchedOn() && !isHooksThread()) install();
}
