// What expropriate/register does once the environment mentions the switch.
import { warn } from '../../config/log';
import { isSwitchedOn, switchWarning } from '../../config/switch';
import { installCommonJsHook } from './commonjs';
import { installEsmHooks } from './install-esm';
import { currentProject } from '../../pipeline/project';
import { privately } from '../../pipeline/isolation';
import { afterExit } from '../after-exit';
import type { CodeCache } from '../code-cache';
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

function install(code: CodeCache | undefined): void {
  const { hooks } = nodeRegistry();
  if (hooks.isPreloaded) return;
  // Reading the options first makes a mistake in them the first thing that the user sees.
  currentProject();
  hooks.isPreloaded = true;
  pinRegistry();
  mendCoverageAtExit();
  (hooks.moveToFront ?? installEsmHooks)();
  installCommonJsHook(code);
  if (code) afterExit(() => privately(code.save));
}

export function register(code?: CodeCache): void {
  const { isMainThread } = capabilities;
  const warning = isMainThread ? switchWarning() : undefined;
  if (warning) warn(warning);
  if (!isSwitchedOn() || isHooksThread()) return;
  const obstacle = whyNoHooksThread();
  if (obstacle) warn(unsupportedHost(`this Node runs loaders in a worker, and ${obstacle}`));
  else install(code);
}
