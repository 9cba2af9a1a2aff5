// A test runner as a host of copies. It runs among the tests, in their realm.
import { isAbsolute, normalize } from 'node:path';
import { callerFile } from '../../config/caller';
import { cannotCopy } from '../../errors';
import { createMocksApi } from '../../copies';
import type { CopyHost } from '../../mocks/host';
import type { Resolution, Target, Via } from '../../mocks/modules';
import { notFound } from '../../mocks/modules';
import type { RunnerMocks } from '../common/runner';
import { inspect } from '../copying/inspect';
import { createCopies } from '../../copies/load/copies';
import { sharedModulesOf } from '../copying/shared-modules';
import { fileTarget } from '../../mocks/modules';
import type { RunnerModules } from './runner';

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

  function requiredBy(file: string): Target[] {
    const children = isAbsolute(file) ? runner.requireFrom(file).cache[file]?.children : [];
    return (children ?? []).map(({ filename }) => fileTarget(filename));
  }

  return {
    resolve: runner.resolve,
    resolveEitherWay,
    viaOf: runner.viaOf,
    notFound,
    prepare: runner.prepare,
    inspect: (target, via, options) => inspect(runner, target, via, options?.replaced),
    requiredBy,
    requireShared: runner.requireShared,
    sharedModules: () => sharedModulesOf(runner),
    assertCanCopySync,
    createCopies: (router) => createCopies(runner, router),
    intercept: runner.intercept,
  };
}

/** A stack may name a file by a runner's id, which on Windows has forward slashes. */
const withCaller = <Call extends object>(
  call: Call & { caller?: string },
): Call & { caller: string } => ({
  ...call,
  caller: normalize(call.caller ?? callerFile()),
});

export function createRunnerMocks(runner: RunnerModules): RunnerMocks {
  const api = createMocksApi(createRunnerHost(runner));
  return {
    ...api,
    load: (call) => api.load(withCaller(call)),
    loadSync: (call) => api.loadSync(withCaller(call)),
    mock: (call) => api.mock(withCaller(call)),
  };
}
