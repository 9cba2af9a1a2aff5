// In the pools `forks` and `threads`, Node's own loader has the modules that Vitest does not run.
import type { StandingMock } from '../../../../copies/host';
import { canAsk } from '../../../node/channel/client';
import { importModule } from '../../../node/code-cache/uncached';
import { nodeLoader } from '../../../node/copies/loader';
import { requireShared } from '../../../node/copies/shared';
import type { NativeLoader } from './native-in-vm';

/** Vite's id stands in the `format` of the real module, where Node expects one of its own. */
function withoutViteId(mock: StandingMock): StandingMock {
  const module = mock.imports?.module;
  if (!module?.real) return mock;
  return {
    ...mock,
    imports: { module: { ...module, real: { ...module.real, format: undefined } } },
  };
}

export const nativeByNode: NativeLoader = {
  ...nodeLoader,
  announce(mock) {
    // Vitest imports a package, so only the ESM hooks can give it afresh once the mock is undone.
    canAsk();
    return nodeLoader.announce?.(withoutViteId(mock));
  },
  requireShared,
  importShared: (url) => importModule(url),
};
