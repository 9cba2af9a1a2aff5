// What expropriate/register does in Deno. Deno has Node's hooks, so this says how it differs, and installs them.
import { warn } from '../../config/log';
import { currentConfig } from '../../config/options';
import { needsNodeLoader } from '../../errors';
import { unstubbed } from '../../isolation';
import { once } from '../../shared/once';
import { currentProject } from '../../pipeline/project';
import { unsupportedHost } from '../../warnings';
import { setEngine } from '../node/engine';
import { HOISTING } from '../common/runner';
import { isPermitted } from '../common/variables';
import { isMeasuring, mayUnlockImports, nameIfUncounted } from './coverage';
import { adaptHooks, resolveImport } from './hooks';
import { MOCKS_IN_DENO } from './runner';

const NOT_PERMITTED =
  'Deno does not let it read the environment and the project. Add --allow-env --allow-read';

const refuse = (): Error =>
  needsNodeLoader(
    'load',
    'In Deno, require() cannot give a copy of an ES module. Mock that module itself.',
  );

/** The cache checks who owns its folder, and Deno would stop to ask before that or a write. */
function dropCacheUnlessPermitted(): void {
  if (isPermitted({ name: 'write' }) && isPermitted({ name: 'sys' })) return;
  const config = currentConfig();
  currentProject({ ...config, options: { ...config.options, cache: false } });
}

const nodeMocks = once(() =>
  unstubbed(() => (require('../node/copies') as typeof import('../node/copies')).mocksInNode),
);

export function register(): void {
  if (!isPermitted({ name: 'env' }) || !isPermitted({ name: 'read', path: '.' })) {
    return warn(unsupportedHost(NOT_PERMITTED));
  }

  const isMeasured = isMeasuring();
  setEngine({
    needsOf: (module) =>
      !isMeasured || mayUnlockImports(module) ? { unlocksImports: HOISTING } : {},
    adaptHooks,
    importsOnly: { resolve: resolveImport, refuse },
    coverage: isMeasured ? { nameIfUncounted } : undefined,
  });
  dropCacheUnlessPermitted();
  // Node's hooks read the engine as they load, so they are required only now.
  (require('../node/hooks/register') as typeof import('../node/hooks/register')).register();
  Object.defineProperty(globalThis, MOCKS_IN_DENO, { value: nodeMocks });
}
