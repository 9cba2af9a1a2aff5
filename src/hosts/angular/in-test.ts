// What each module imports among Angular's tests, in Vitest and in Karma, and what serve-api.ts makes the API of.
import { needsNodeLoader } from '../../errors';
import { idsByPath } from '../../runtime/lookup/by-specifier';
import { inexactCoverage } from '../../warnings';
import { bundlePlatform } from '../bundlers/platform';
import { handleApiOf, withoutRunners } from '../common/platform';
import { INSTEAD_OF_MOCKS } from './runner';

export { auto, lazy, missing, partial, redirect, virtual } from '../../mocks/doubles/helpers';
export { registry } from '../browser-runtime';

const KEEPS_UNUSED_CODE =
  "Angular's bundler drops the code that nothing uses before Vitest measures, and expropriate has to keep it for the handle. Such code now counts as well.";

/** Karma's figures come from counters that the compiler adds before anything is dropped. */
const { __vitest_worker__: worker } = globalThis as {
  __vitest_worker__?: { config?: { coverage?: { enabled?: boolean } } };
};
if (worker?.config?.coverage?.enabled) {
  bundlePlatform.warn(inexactCoverage('this project', KEEPS_UNUSED_CODE));
}

const refusal = (name: string) => (): never => {
  throw needsNodeLoader(name, INSTEAD_OF_MOCKS);
};

export const load = async (): Promise<never> => refusal('load')();
export const loadSync = refusal('loadSync');
export const mock = refusal('mock');
export const mocksOf = refusal('mocksOf');

/** The API for the file with this id. */
export function apiFor(caller: string, aliases: [alias: string, id: string][]): object {
  const idOfAlias = new Map(aliases);

  function resolve(specifier: string): string[] {
    const aliased = idOfAlias.get(specifier);
    if (aliased) return [aliased];
    if (!specifier.startsWith('.')) return bundlePlatform.resolve(specifier);
    return [...idsByPath(specifier, caller), specifier];
  }

  // This file is built in only with the switch on.
  return handleApiOf(withoutRunners({ ...bundlePlatform, isOn: () => true, resolve }));
}
