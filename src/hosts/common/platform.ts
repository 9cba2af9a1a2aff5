// The part of a host that knows of no test runner. A page gets only this.
import { disabled } from '../../errors';
import { replaceImportsOf } from '../../mocks/replace-imports';
import { createApi, type Api } from '../../runtime/api';
import type { Host } from '../../runtime/host';

/** What Node, or a bundle, says for itself. runners.ts adds the rest. */
export interface Platform extends Omit<Host, 'isReadByLibrary' | 'switchedOff'> {
  /** Where a stack does not show who reads a name: whether libraries are known to look for it. */
  isProbe?(name: string): boolean;
}

/** A page cannot read the switch, so it cannot tell which of the two is lacking. */
const SWITCH_ON_IN_PAGE =
  'Add the plugin to the config of the bundler or runner, and set EXPROPRIATE_ENABLE=true. Or use expropriate run ng test.';

const LIBRARY_FRAME = /[\\/]node_modules[\\/]|node[:/](?:assert|internal\/(?:assert|util))/;
/** These are told of an unknown name, so that a spy on a mistyped one gets our error. */
const SPY_FRAME = /[\\/](?:jest-mock|@vitest[\\/]spy|tinyspy|sinon|testdouble)[\\/]/;

const isLibraryFrame = (frame: string): boolean =>
  LIBRARY_FRAME.test(frame) && !SPY_FRAME.test(frame);

export interface HandleApi extends Api {
  replaceImports(module: unknown, mocks: unknown): () => void;
}

/** All of the API that needs no loader. */
export const handleApiOf = (host: Host): HandleApi => ({
  ...createApi(host),
  replaceImports: (module, mocks) => replaceImportsOf(module, mocks, host),
});

/** A host that looks for no runner. */
export const withoutRunners = (platform: Platform): Host => ({
  ...platform,
  isReadByLibrary: (name, frame) => isLibraryFrame(frame) || Boolean(platform.isProbe?.(name)),
  switchedOff: () => disabled(SWITCH_ON_IN_PAGE),
});
