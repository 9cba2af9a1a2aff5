// Node as a host of copies. The API loads this file when `load` or `mock` is first called.
import { createMocksApi, type MocksApi } from '../../../copies';
import type { CopyHost } from '../../../mocks/host';
import { disposable } from '../../../runtime/undo/groups';
import { isHooksThread } from '../capabilities';
import { awaitHooks } from '../channel/client';
import { notFound } from '../../../mocks/modules';
import { resolve, resolveEitherWay, viaOf } from '../lookup/resolve';
import { revision } from '../revision';
import { sourceToCopy } from './commonjs/source';
import { inspect, requiredBy } from './inspect';
import { intercept } from './intercept';
import { createCopies } from './one-load';
import { requireShared } from './shared';
import { sharedModules } from '../../../copies/mock/loaded-modules';

const host: CopyHost = {
  resolve,
  resolveEitherWay,
  viaOf,
  notFound,
  prepare: awaitHooks,
  inspect,
  revision,
  requiredBy,
  requireShared,
  sharedModules,
  assertCanCopySync({ id, url }) {
    if (url.startsWith('file:')) sourceToCopy(id, { fresh: true });
  },
  createCopies,
  intercept,
};

const api = createMocksApi(host);

export const mocksInNode: MocksApi = {
  ...api,
  // A --require file also runs on the hooks thread, which loads none of the program.
  mock: (call) => (isHooksThread() ? disposable(() => {}) : api.mock(call)),
};
