// Runs the CommonJS copies of one load.
import { dirname } from 'node:path';
import { readTextOrEmpty } from '../config/files';
import type { ModuleInfo } from '../mocks/modules';
import { awaitCopy, stopAwaitingCopy } from '../runtime/registry/copies';
import { awaitedCopyOf } from '../hosts/copying/links';
import { createMemo } from '../hosts/vm/memo';
import { runAsFunction } from '../hosts/vm/scripts';
import type { Load, Variables } from '../hosts/vm/runner';

export interface CopiedModule {
  exports: unknown;
  loaded: boolean;
  require: NodeJS.Require;
}

const searchPaths = createMemo<string[]>();

export function createModule(load: Load, info: ModuleInfo, exports: object): CopiedModule {
  const { router } = load;
  const file = info.target.id;
  const require = load.requireOf(info);
  const module = {
    id: file,
    filename: file,
    path: dirname(file),
    paths: [...searchPaths([file], () => require.resolve.paths('any-package') ?? [])],
    parent: require.cache[router.test] ?? { filename: router.test },
    children: [],
    loaded: false,
    exports,
    require,
  };

  if (router.options.main && info === router.root) {
    Object.assign(module, { id: '.', parent: null });
    Object.assign(require, { main: module });
  }
  return module;
}

export function wrapperVariablesOf(module: CopiedModule, file: string): Variables {
  const { exports, require } = module;
  return { module, exports, require, __filename: file, __dirname: dirname(file) };
}

function runBody(load: Load, info: ModuleInfo, module: CopiedModule): void {
  const { variables, importModuleDynamically } = load.runner.surroundingsOf(load, info);
  awaitCopy(module, awaitedCopyOf(load, info));
  try {
    runAsFunction(load, info, {
      self: module.exports,
      variables: { ...variables, ...wrapperVariablesOf(module, info.target.id) },
      importModuleDynamically,
    });
  } finally {
    stopAwaitingCopy(module);
  }
}

const readJson = (file: string): unknown =>
  JSON.parse(readTextOrEmpty(file).replace(/^\uFEFF/, ''));

export function createCommonJsCopies(load: Load): { run(info: ModuleInfo): unknown } {
  const { router } = load;
  /** It stands for `require.cache`: a copy is there from before its body runs, for cycles. */
  const started = new Map<string, CopiedModule>();

  function run(info: ModuleInfo): unknown {
    const file = info.target.id;
    const known = started.get(file);
    if (known) return known.exports;

    const module = createModule(load, info, {});
    started.set(file, module);
    const main = router.options.main && started.get(router.root.target.id);
    if (main) Object.assign(module.require, { main });

    try {
      if (info.kind === 'json') module.exports = readJson(file);
      else runBody(load, info, module);
    } catch (error) {
      // As in Node, a module that threw runs again when it is next required.
      started.delete(file);
      throw error;
    }
    module.loaded = true;
    return module.exports;
  }

  return { run };
}
