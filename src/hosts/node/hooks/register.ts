// What expropriate/register does once the environment mentions the switch.
import { warn } from '../../../config/log';
import { isSwitchedOn, switchWarning } from '../../../config/switch';
import { privately } from '../../../isolation';
import { currentProject } from '../../../pipeline/project';
import { REGISTRY_NAME } from '../../../protocol';
import { unsupportedHost } from '../../../warnings';
import { afterExit } from '../after-exit';
import { capabilities, isHooksThread, whyNoHooksThread } from '../capabilities';
import type { CodeCache } from '../code-cache/cache';
import { mendCoverageAtExit } from '../coverage/at-exit';
import { mendCoverageInInspector } from '../coverage/in-inspector';
import { isReadByInspector } from '../coverage/measuring';
import { hasEsmHooks, moveToFront } from '../thread/esm-hooks';
import { isPreloaded, markPreloaded } from '../thread/preload';
import { installCommonJsHook } from './commonjs';
import { installEsmHooks } from './esm/install';

/** A global `const` cannot be deleted, as the property can by a test that clears the globals. */
function pinRegistry(): void {
  const { runInThisContext } = process.getBuiltinModule('node:vm');
  const declaration = `const ${REGISTRY_NAME} = globalThis.${REGISTRY_NAME};`;
  runInThisContext(declaration, { filename: 'data:expropriate,registry' });
}

function install(codeCache: CodeCache | undefined): void {
  // Reading the options first makes a mistake in them the first thing that the user sees.
  currentProject();
  markPreloaded();
  pinRegistry();
  mendCoverageAtExit();
  if (isReadByInspector) mendCoverageInInspector();

  // `load` may have installed them for copies alone. Registering again tells them of the preload.
  if (hasEsmHooks()) moveToFront();
  else installEsmHooks();
  installCommonJsHook(codeCache?.run);

  if (codeCache) afterExit(() => privately(codeCache.save));
}

export function register(codeCache?: CodeCache): void {
  const warning = capabilities.isMainThread ? switchWarning() : undefined;
  if (warning) warn(warning);
  if (!isSwitchedOn() || isHooksThread()) return;

  const obstacle = whyNoHooksThread();
  if (obstacle) warn(unsupportedHost(`this Node runs loaders in a worker, and ${obstacle}`));
  else if (!isPreloaded()) install(codeCache);
}
