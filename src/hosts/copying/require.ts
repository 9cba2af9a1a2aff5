// The `require` of a copy, which asks the router about each dependency.
import { isOwnPath } from '../../config/own-files';
import type { ModuleInfo } from '../../mocks/modules';
import { createMemo } from '../vm/memo';
import type { Load } from '../vm/runner';

/** A tail requires our runtime by its path, which has to run only once. */
const runtimeFiles = createMemo<unknown>();

export function routedRequire(
  load: Load,
  importer: ModuleInfo,
  from = importer.target.id,
): NodeJS.Require {
  const real = load.runner.requireFrom(from);

  function require(specifier: string): unknown {
    // What is no string gets the runner's own error.
    if (typeof specifier !== 'string') return real(specifier);
    if (isOwnPath(specifier)) return runtimeFiles([specifier], () => real(specifier));

    const route = load.router.route(importer, { specifier, via: 'require', from });
    if (route.to === 'mock') return route.exports();
    if (route.to === 'copy') return load.requireCopy(route.copy);
    return load.nodeModuleFor(importer, route.request) ?? real(specifier);
  }

  const { resolve, cache, extensions, main } = real;
  return Object.assign(require, { resolve, cache, extensions, main });
}
