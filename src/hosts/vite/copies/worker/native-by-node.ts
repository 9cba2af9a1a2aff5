// In the pools `forks` and `threads`, Node's own loader has the modules that Vitest does not run.
import { canAsk } from '../../../node/channel/client';
import { importModule } from '../../../node/code-cache/uncached';
import { nodeLoader } from '../../../node/copies/loader';
import { requireShared } from '../../../node/copies/shared';
import type { NativeLoader } from './native-in-vm';

export const nativeByNode: NativeLoader = {
  ...nodeLoader,
  announce(mock) {
    // Vitest imports a package, so only the ESM hooks can give it afresh once the mock is undone.
    canAsk();
    return nodeLoader.announce?.(mock);
  },
  requireShared,
  importShared: (url) => importModule(url),
};
