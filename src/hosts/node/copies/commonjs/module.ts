// The `module` and the `require` of a copy.
import { dirname } from 'node:path';
import { defineProperty } from '../../../../runtime/intrinsics';
import { requireFrom } from '../../lookup/resolve';
import { NodeModule, type LoadedModule } from '../../node-module';

export type Require = (specifier: string) => unknown;

/** `real` is what Node would have done. */
export type RequireHandler = (specifier: string, real: Require) => unknown;

const searchPaths = new Map<string, string[]>();
const standIns = new Map<string, NodeJS.Module>();

/** Node's own `parent` and `require` are inherited, so ours must not show in a list of keys. */
function defineHidden(module: LoadedModule, name: string, value: unknown): void {
  defineProperty(module, name, { value, writable: true, configurable: true });
}

/** The `module` of a file, or one that stands for it, as for an ES module. */
export function moduleOf(file: string): NodeJS.Module {
  const module = NodeModule._cache[file] ?? standIns.get(file);
  if (module) return module;

  const standIn = new NodeModule(file);
  standIns.set(file, standIn);
  return standIn;
}

/** A module that no cache and no `children` list refers to, so that it can be collected. */
export function createModule(file: string, parent: NodeJS.Module): LoadedModule {
  const module = new NodeModule(file);
  defineHidden(module, 'parent', parent);

  const paths = searchPaths.get(file) ?? NodeModule._nodeModulePaths(dirname(file));
  searchPaths.set(file, paths);
  module.paths = [...paths];
  return module;
}

export function makeEntryPoint(module: LoadedModule): void {
  module.id = '.';
  defineHidden(module, 'parent', null);
}

export function takeOverRequire(module: LoadedModule, handle: RequireHandler): void {
  const real: Require = (specifier) => NodeModule.prototype.require.call(module, specifier);
  // What is no string is left to Node, for its own error.
  const routed: Require = (specifier) =>
    typeof specifier === 'string' ? handle(specifier, real) : real(specifier);
  defineHidden(module, 'require', routed);
}

/** A `require` like Node's for that file, which loads through `load`. */
export function requireLike(
  file: string,
  load: Require,
  main = process.mainModule,
): NodeJS.Require {
  const { resolve, extensions } = requireFrom(file);
  const copyRequire = function require(specifier: string): unknown {
    return load(specifier);
  } as NodeJS.Require;
  copyRequire.resolve = resolve;
  copyRequire.main = main;
  copyRequire.extensions = extensions;
  copyRequire.cache = NodeModule._cache;
  return copyRequire;
}
