// The `module` and the body of a CommonJS copy in a runner.
import { dirname } from 'node:path';
import { readTextOrEmpty } from '../../config/files';
import { isOwnPath } from '../../config/own-files';
import {
  requireLike,
  type CommonJsCopy,
  type CommonJsInstance,
  type Variables,
} from '../../copies/commonjs';
import type { Load } from '../../copies/host';
import type { ModuleInfo } from '../../mocks/modules';
import { createMemo } from './memo';
import type { VmRunner } from './runner';
import { givenValuesOf, runAsFunction } from './scripts';

const searchPaths = createMemo<string[]>();
/** A tail requires our runtime by its path, which has to run only once. */
const runtimeFiles = createMemo<unknown>();

const requires = createMemo<NodeJS.Require>();

function requireOf(runner: VmRunner, file: string): NodeJS.Require {
  const real = runner.requireFrom(file);
  return requireLike(real, (specifier) =>
    typeof specifier === 'string' && isOwnPath(specifier)
      ? runtimeFiles([specifier], () => real(specifier))
      : real(specifier),
  );
}

export function createInstance(
  runner: VmRunner,
  { router }: Load,
  file: string,
  exports: object,
): CommonJsInstance {
  const require = requires([file], () => requireOf(runner, file));
  const module = {
    id: file,
    filename: file,
    path: dirname(file),
    paths: [...searchPaths([file], () => require.resolve.paths('any-package') ?? [])],
    parent: require.cache[router.test] ?? { filename: router.test },
    children: [],
    loaded: false,
    exports,
  };
  return { module: module as unknown as NodeJS.Module, require, file };
}

const readJson = (file: string): unknown => JSON.parse(readTextOrEmpty(file));

export function prepareCommonJs(runner: VmRunner, load: Load, info: ModuleInfo): CommonJsCopy {
  const instance = createInstance(runner, load, info.target.id, {});
  const { module, file } = instance;

  function run(given: Variables): void {
    if (info.kind === 'json') {
      module.exports = readJson(file);
      return;
    }
    const { variables, importModuleDynamically } = runner.extrasOf(load, info);
    const self = module.exports;
    runAsFunction(runner, info, {
      self,
      variables: { ...variables, ...given, ...givenValuesOf(load, info) },
      importModuleDynamically,
    });
  }
  return { ...instance, run };
}
