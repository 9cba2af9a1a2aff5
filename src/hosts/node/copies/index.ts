// Node as a host of copies. The API loads this file when `load` or `mock` is first called.
import { createMocksApi, type MocksApi } from '../../../copies';
import type { CommonJsCopy } from '../../../copies/commonjs';
import type { Load } from '../../../copies/host';
import { childrenOf, type ModuleInfo } from '../../../mocks/modules';
import { disposable } from '../../../runtime/undo/groups';
import { capabilities, isHooksThread } from '../capabilities';
import { awaitHooks } from '../channel/client';
import { makeFunction } from '../code-cache/uncached';
import { cachedInstance } from '../lookup/find-loaded';
import { requireFrom, resolver, viaOf } from '../lookup/resolve';
import { NodeModule } from '../internals';
import { prepareCopy } from './commonjs/instance';
import { sourceToCopy } from './commonjs/source';
import { createLinker } from './esm/linker';
import { inspect } from './inspect';
import { nodeLoader } from './loader';
import { requireShared } from './shared';

const NO_SYNC_HOOKS =
  'it is an ES module that is loaded by require(), where this Node cannot make a copy. Mock that module itself, or use Node 22.22.3, 24.11.1 or later.';

function prepareCommonJs(load: Load, info: ModuleInfo): CommonJsCopy {
  const file = info.target.id;
  const settings = {
    from: load.router.test,
    replace: info.replaced,
    import: load.importerOf(info),
  };
  return prepareCopy(file, sourceToCopy(file), settings);
}

const api = createMocksApi({
  ...resolver,
  viaOf,
  prepare: awaitHooks,
  inspect,
  requiredBy: (file) => childrenOf(NodeModule._cache[file]),
  requireShared,
  requireFrom,
  makeFunction,
  prepareCommonJs,
  createLinker,
  whyNoRequiredEsCopy: capabilities.soundSyncHooks ? undefined : NO_SYNC_HOOKS,
  loaders: () => [nodeLoader],
  isCurrent: (record) => cachedInstance(record.id) === record,
});

export const mocksInNode: MocksApi = {
  ...api,
  // A --require file also runs on the hooks thread, which loads none of the program.
  mock: (call) => (isHooksThread() ? disposable(() => {}) : api.mock(call)),
};
