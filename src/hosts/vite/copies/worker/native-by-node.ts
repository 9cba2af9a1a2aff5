// In the pools `forks` and `threads`, Node's own loader has the modules that Vitest does not run.
import type { StandingMock } from '../../../../copies/host';
import { canAsk } from '../../../node/channel/client';
import { importModule } from '../../../node/code-cache/uncached';
import { nodeLoader } from '../../../node/copies/loader';
import { requireShared } from '../../../node/copies/shared';
import { targetOrThrow, type Target } from '../../../../mocks/modules';
import { resolve } from '../../../node/lookup/resolve';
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

function resolveImport(specifier: string, importer: string): Target {
  // Node's `format` is left out, since Vite's id stands there.
  const { id, url } = targetOrThrow(resolve(specifier, importer, 'import'));
  return { id, url };
}

const AS_JSON = { with: { type: 'json' } };

export const nativeByNode: NativeLoader = {
  ...nodeLoader,
  announce(mock) {
    // Vitest imports a package, so only the ESM hooks can give it afresh once the mock is undone.
    canAsk();
    return nodeLoader.announce?.(withoutViteId(mock));
  },
  resolveImport,
  requireShared,
  importShared: (url) => importModule(url, url.endsWith('.json') ? AS_JSON : undefined),
};
