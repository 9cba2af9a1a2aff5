// What `expropriate` is in a browser bundle: the runtime alone.
import { ambiguous, needsNodeLoader, outOfReach } from './errors';
import { createApi } from './runtime/api';
import { defineProperty } from './runtime/intrinsics';
import { getRegistry } from './runtime/registry';

const registry = getRegistry();

const stem = (id: string): string => id.replace(/^(?:\.*\/)+|(?:\/index)?\.[cm]?[jt]sx?$/g, '');

/** A bundle has no resolver, so a module is named by its path from the root, or by the end of it. */
function resolve(specifier: string): string[] {
  const ids = [...registry.byId.keys()];
  const wanted = stem(specifier);
  const exact = ids.filter((id) => id === specifier);
  const whole = exact.length > 0 ? exact : ids.filter((id) => stem(id) === wanted);
  const found = whole.length > 0 ? whole : ids.filter((id) => stem(id).endsWith(`/${wanted}`));
  if (found.length > 1) throw ambiguous(found);
  return found.length > 0 ? found : [specifier];
}

const api = createApi({
  isOn: () => registry.byId.size > 0,
  resolve,
  outOfReach: (id) =>
    outOfReach(
      id ?? 'this value',
      'no such module has run with the plugin. Check its path, its marks and the options.',
    ),
});

export const { expropriate, replace, replaceImports, restoreAll } = api;

const unavailable = (name: string) => (): never => {
  throw needsNodeLoader(name);
};

export const [loadSync, mocksOf, mock] = ['loadSync', 'mocksOf', 'mock'].map(unavailable);
export const load = async (): Promise<never> => unavailable('load')();

// The helpers only describe mocks for the functions above, which say what to use instead.
const helper = (): void => {};
export {
  helper as auto,
  helper as lazy,
  helper as missing,
  helper as partial,
  helper as redirect,
  helper as virtual,
};

// Generated code calls this when the plugin has the option `global`.
registry.expose = (name) =>
  void defineProperty(globalThis, name, {
    value: { module: expropriate, ...api },
    configurable: true,
  });
