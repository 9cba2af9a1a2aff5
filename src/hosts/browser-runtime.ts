// What each ES module in a bundle imports: the registry, with the API that the option `global` offers.
import { replaceImportsOf } from '../mocks/replace-imports';
import { createApi } from '../runtime/api';
import { defineProperty } from '../runtime/intrinsics';
import { setExposer } from '../runtime/registry/extensions';
import { openRegistry } from '../runtime/registry/open';
import { withRunners } from './runners';
import { bundlePlatform } from './bundlers/platform';

const host = withRunners(bundlePlatform);

export const api = {
  ...createApi(host),
  replaceImports: (module: unknown, mocks: unknown): (() => void) =>
    replaceImportsOf(module, mocks, host),
};

/** A tail uses this name, since a bundler that splits code orders its chunks by the names they use. */
export const registry: object = openRegistry();

setExposer((globalName) => {
  const value = { module: api.expropriate, ...api };
  defineProperty(globalThis, globalName, { value, configurable: true });
});
