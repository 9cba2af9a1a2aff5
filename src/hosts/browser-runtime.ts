// What each ES module in a bundle imports: the registry, with the API that the option `global` offers.
import { defineProperty } from '../runtime/intrinsics';
import { setExposer } from '../runtime/registry/extensions';
import { openRegistry } from '../runtime/registry/open';
import { bundlePlatform } from './bundlers/platform';
import { handleApiOf, type HandleApi } from './common/platform';
import { withRunners } from './runners';

export const api: HandleApi = handleApiOf(withRunners(bundlePlatform));

/** A tail uses this name, since a bundler that splits code orders its chunks by the names they use. */
export const registry: object = openRegistry();

setExposer((globalName) => {
  const value = { module: api.expropriate, ...api };
  defineProperty(globalThis, globalName, { value, configurable: true });
});
