// A test runner as a host of copies. It runs among the tests, in their realm.
import { cannotCopy } from '../../errors';
import { createMocksApi, type MocksApi } from '../../mocks';
import type { CopyHost } from '../../mocks/host';
import type { Resolution, Target, Via } from '../../mocks/modules';
import { notFound } from '../node/lookup/not-found';
import { inspect } from './inspect';
import { createCopies } from './one-load';
import { sharedModulesOf } from './shared-modules';
import type { RunnerModules } from './types';

function createRunnerHost(runner: RunnerModules): CopyHost {
  function resolveEitherWay(specifier: string, from: string, first: Via): Resolution {
    const resolution = runner.resolve(specifier, from, first);
    if (resolution.target) return resolution;

    const other = runner.resolve(specifier, from, first === 'import' ? 'require' : 'import');
    return other.target ? other : resolution;
  }

  function assertCanCopySync(target: Target): void {
    if (inspect(runner, target, 'require').kind !== 'module') return;
    throw cannotCopy(target.id, 'it is an ES module. Use await load(specifier, options).');
  }

  return {
    resolve: runner.resolve,
    resolveEitherWay,
    viaOf: runner.viaOf,
    notFound,
    prepare: runner.prepare,
    inspect: (target, via, options) => inspect(runner, target, via, options?.replaced),
    requiredBy: () => [],
    requireShared: runner.requireShared,
    sharedModules: () => sharedModulesOf(runner),
    assertCanCopySync,
    createCopies: (router) => createCopies(runner, router),
    intercept: runner.intercept,
  };
}

export const createRunnerMocks = (runner: RunnerModules): MocksApi =>
  createMocksApi(createRunnerHost(runner));
