// What expropriate/register does once the environment mentions the switch.
import { debug } from '../../../config/debug';
import { warn } from '../../../config/log';
import { isSwitchedOn } from '../../../config/switch';
import { switchWarning } from '../../common/switch-warning';
import { noticeVitestWorker } from '../../tools-loading';
import { onFirstNeed, privately, unstubbed } from '../../../isolation';
import { openCacheOf } from '../../../pipeline/cache/look-up';
import { currentProject } from '../../../pipeline/project';
import { REGISTRY_NAME } from '../../../protocol';
import { unsupportedHost } from '../../../warnings';
import { afterExit } from '../after-exit';
import { capabilities, isHooksThread, whyNoHooksThread } from '../capabilities';
import type { CodeCache } from '../code-cache/cache';
import { hasRealEval, isCoverageRead } from '../coverage/measuring';
import { hasEsmHooks, moveToFront } from '../thread/esm-hooks';
import { isPreloaded, markPreloaded } from '../thread/loading';
import { offerTexts } from '../thread/texts';
import { installCommonJsHook } from './commonjs';
import { installEsmHooks } from './esm/install';

/** A global `const` cannot be deleted, as the property can by a test that clears the globals. */
function pinRegistry(): void {
  const { runInThisContext } = process.getBuiltinModule('node:vm');
  const declaration = `const ${REGISTRY_NAME} = globalThis.${REGISTRY_NAME};`;
  runInThisContext(declaration, { filename: 'data:expropriate,registry' });
}

const afterFailure = onFirstNeed((): typeof import('../after-failure') =>
  require('../after-failure'),
);

function tryToExplainFailure(): void {
  try {
    unstubbed(afterFailure().explainFailure);
  } catch (error) {
    // The failure of the program is the one to be seen.
    debug(`could not look for the cause of the failure: ${error}`);
  }
}

function install(codeCache: CodeCache | undefined): void {
  // Reading the options first makes a mistake in them the first thing that the user sees.
  openCacheOf(currentProject());
  markPreloaded();
  pinRegistry();
  noticeVitestWorker();
  if (isCoverageRead) {
    (require('../coverage/start') as typeof import('../coverage/start')).startMendingCoverage();
  } else if (hasRealEval()) {
    // Only a preload starts early enough to be sure of the `eval` that the modules will see.
    offerTexts();
  }

  // `load` may have installed them for copies alone. Registering again tells them of the preload.
  if (hasEsmHooks()) moveToFront();
  else installEsmHooks();
  installCommonJsHook(codeCache?.run);

  afterExit((hasFailed) => {
    if (hasFailed && capabilities.isMainThread) tryToExplainFailure();
    if (codeCache?.hasMisses()) privately(codeCache.save);
  });
}

export function register(codeCache?: CodeCache): void {
  const warning = capabilities.isMainThread ? switchWarning() : undefined;
  if (warning) warn(warning);
  if (!isSwitchedOn() || isHooksThread()) return;

  const obstacle = whyNoHooksThread();
  if (obstacle) warn(unsupportedHost(`this Node runs loaders in a worker, and ${obstacle}`));
  else if (!isPreloaded()) install(codeCache);
}
