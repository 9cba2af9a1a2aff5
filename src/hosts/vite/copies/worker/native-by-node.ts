// In the pools `forks` and `threads`, Node's own loader has those modules, and Node's host serves.
import { toPath } from '../../../../config/paths';
import { canAsk } from '../../../node/channel/client';
import { importModule } from '../../../node/code-cache/uncached';
import { intercept } from '../../../node/copies/intercept';
import { requireShared } from '../../../node/copies/shared';
import type { NativeModules } from './native';

export const nativeByNode: NativeModules = {
  intercept(mock) {
    // Vitest imports a package, so only the ESM hooks can give it afresh once the mock is undone.
    canAsk();
    const stop = intercept(mock);
    return () => stop().map(toPath);
  },
  requireShared,
  importShared: (url) => importModule(url),
};
