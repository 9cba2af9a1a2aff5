// What each ES module in a bundle imports: the registry, with the API that the option `global` offers.
import { replaceImportsOf } from '../mocks/replace-imports';
import { createApi } from '../runtime/api';
import { REWRITTEN_CELLS } from '../runtime/cells/rewritten';
import { defineProperty } from '../runtime/intrinsics';
import { setExposer, setRewrittenCells } from '../runtime/registry/extensions';
import { openRegistry } from '../runtime/registry/open';
import { IS_FOR_PAGE } from '../target';
import { withoutRunners } from './page';
import { withRunners } from './runners';
import { bundlePlatform } from './bundlers/lookup';

const host = IS_FOR_PAGE ? withoutRunners(bundlePlatform) : withRunners(bundlePlatform);

export const api = {
  ...createApi(host),
  replaceImports: (module: unknown, mocks: unknown): (() => void) =>
    replaceImportsOf(module, mocks, host),
};

/** A tail uses this name, since a bundler that splits code orders its chunks by the names they use. */
export const registry: object = openRegistry();

// A CommonJS module loads the whole build, while the tests beside it may import the one for pages.
if (!IS_FOR_PAGE) setRewrittenCells(REWRITTEN_CELLS);

setExposer((globalName) => {
  const value = { module: api.expropriate, ...api };
  defineProperty(globalThis, globalName, { value, configurable: true });
});
