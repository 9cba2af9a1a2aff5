// What `expropriate` is in a browser bundle: the runtime alone.
import { ambiguous, needsNodeLoader, outOfReach } from './errors';
import { createApi } from './runtime/api';
import { defineProperty } from './runtime/intrinsics';
import { getRegistry } from './runtime/registry';
import { replaceImportsOf } from './mocks/replace-imports';
import type { Host } from './runtime/types';
import { formatWarning } from './warnings';
import { registeredNear } from './runtime/paths';

const registry = getRegistry();

const stem = (id: string): string => id.replace(/^(?:\.*\/)+|(?:\/index)?\.[cm]?[jt]sx?$/g, '');

/** A bundle has no resolver, so a module is named by its path from the root, or by the end of it. */
function resolve(specifier: string): string[] {
  const ids = registry.byId.values().map(({ id }) => id);
  const wanted = stem(specifier);
  const exact = ids.filter((id) => id === specifier);
  const whole = exact.length > 0 ? exact : ids.filter((id) => stem(id) === wanted);
  const found = whole.length > 0 ? whole : ids.filter((id) => stem(id).endsWith(`/${wanted}`));
  if (found.length > 1) throw ambiguous(found);
  return found.length > 0 ? found : [specifier];
}

const host: Host = {
  warn: (warning) => console.warn(formatWarning(warning)),
  isOn: () => registry.byId.size > 0,
  resolve,
  dependencyIds: (specifier, importer) => registeredNear(specifier, importer, registry),
  outOfReach: (id) =>
    outOfReach(
      id ?? 'this value',
      'no such module has run with the plugin. Check its path, its marks and the options.',
    ),
};

const api = {
  ...createApi(host),
  replaceImports: (module: unknown, mocks: unknown): (() => void) =>
    replaceImportsOf(module, mocks, host),
};

export const { expropriate, replace, replaceImports, restoreAll } = api;

const unavailable = (name: string) => (): never => {
  throw needsNodeLoader(name);
};

export const [loadSync, mocksOf, mock] = ['loadSync', 'mocksOf', 'mock'].map(unavailable);
export const load = async (): Promise<never> => unavailable('load')();

export { auto, lazy, missing, partial, redirect, virtual } from './mocks/doubles/helpers';

// Generated code calls this when the plugin has the option `global`.
registry.expose = (name) =>
  void defineProperty(globalThis, name, {
    value: { module: expropriate, ...api },
    configurable: true,
  });
