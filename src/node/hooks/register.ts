// What expropriate/register does once the environment mentions the switch.
import { warn } from '../../config/log';
import { isSwitchedOn, switchWarning } from '../../config/switch';
import { installCommonJsHook } from './commonjs';
import { installEsmHooks } from './install-esm';
import { currentProject } from '../../pipeline/project';
import { nodeRegistry } from '../state';
import { capabilities, isHooksThread, whyNoHooksThread } from '../capabilities';
import { REGISTRY_NAME } from '../../protocol';
import { unsupportedHost } from '../../warnings';
import { mendCoverageAtExit } from '../coverage/at-exit';

/** A global `const` cannot be deleted, as the property can by a test that clears the globals. */
function pinRegistry(): void {
  process
    .getBuiltinModule('node:vm')
    .runInThisContext(`const ${REGISTRY_NAME} = globalThis.${REGISTRY_NAME};`, {
      filename: 'expropriate:registry',
    });
}

function install(): void {
  const { hooks } = nodeRegistry();
  if (hooks.isPreloaded) return;
  // Reading the options first makes a mistake in them the first thing that the user sees.
  currentProject();
  hooks.isPreloaded = true;
  pinRegistry();
  mendCoverageAtExit();
  (hooks.moveToFront ?? installEsmHooks)();
  installCommonJsHook();
}

export function register(): void {
  const { isMainThread } = capabilities;
  const warning = isMainThread ? switchWarning() : undefined;
  if (warning) warn(warning);
  if (!isSwitchedOn() || isHooksThread()) return;
  const obstacle = whyNoHooksThread();
  if (obstacle) warn(unsupportedHost(`this Node runs loaders in a worker, and ${obstacle}`));
  else install();
}
