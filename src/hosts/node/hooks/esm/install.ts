import { pathToFileURL } from 'node:url';
import type { Config } from '../../../../config/options';
import { ownFile } from '../../../../config/own-files';
import { currentProject } from '../../../../pipeline/project';
import { capabilities } from '../../capabilities';
import { NodeModule } from '../../internals';
import {
  chainGeneration,
  hasEsmHooks,
  installOnThread,
  moveToFront,
  type Installation,
} from '../../thread/esm-hooks';
import { movedFlag } from '../../thread/moved';
import { isPreloaded } from '../../thread/loading';
import { afterEachCall } from './chain';
import { sameThreadInstallation } from './same-thread';

/** What the main thread tells hooks/loader.ts. */
export interface LoaderData {
  config: Config;
  transformsShared: boolean;
  hasMoved: Int32Array;
}

function otherThreadInstallation(): Installation {
  const { root, file, options } = currentProject();
  const loaderUrl = pathToFileURL(ownFile('loader.mjs')).href;
  const registerLoader = NodeModule.register;

  // A loader cannot be taken out again. Each new instance makes the earlier ones pass all through.
  function register(): void {
    const data: LoaderData = {
      config: { root, file, options },
      transformsShared: isPreloaded(),
      hasMoved: movedFlag(),
    };
    registerLoader(`${loaderUrl}?${chainGeneration()}`, { data });
  }
  return { register };
}

/**
 * Installs the ESM hooks, once, and keeps them outermost. They then see what Node will run, and so
 * no compiler puts our tail in its source map, where coverage tools would count it.
 */
export function installEsmHooks(): void {
  if (hasEsmHooks()) return;

  if (capabilities.soundSyncHooks) {
    installOnThread(sameThreadInstallation());
    afterEachCall(NodeModule, 'registerHooks', moveToFront);
  } else {
    installOnThread(otherThreadInstallation());
  }
  afterEachCall(NodeModule, 'register', moveToFront);

  // This lets `import { register }` see the wrappers. But it copies every builtin, and later than
  // the preload a test may have a stub on one.
  if (isPreloaded()) NodeModule.syncBuiltinESMExports();
}
