// Makes a runner a host of copies. It runs among the tests, in their realm.
import { normalize } from 'node:path';
import { callerFile } from '../../config/caller';
import { createMocksApi } from '../../copies';
import { queryOf, type ModuleInfo, type Target } from '../../mocks/modules';
import { withoutText } from '../../mocks/plan/inspect';
import type { RunnerMocks } from '../common/runner';
import { prepareCommonJs } from './commonjs';
import type { VmRunner } from './runner';

const REQUIRED_ES_MODULE =
  'it is an ES module that is loaded by require(), of which a runner can make no copy. Mock that module itself, or import it.';

function inspectText(runner: VmRunner, target: Target, replaced?: string[]): ModuleInfo {
  const { id, url } = target;
  if (url.startsWith('node:')) return withoutText(target, 'builtin');
  if (url.startsWith('data:') || /\.(?:node|wasm)$/.test(id)) return withoutText(target, 'other');
  if (url.endsWith('.json')) return withoutText(target, 'json');

  const { kind, outline, published, skipped } = runner.describe(target, replaced);
  return {
    target,
    kind,
    replaced,
    published,
    sharedId: id + queryOf(target),
    outline: () => outline,
    whyOutOfReach: () => skipped,
  };
}

export function inspectIn(runner: VmRunner, target: Target, replaced?: string[]): ModuleInfo {
  return { ...inspectText(runner, target, replaced), isMockedByHost: runner.isMocked(target) };
}

/** A stack may name a file by a runner's id, which on Windows has forward slashes. */
const withCaller = <Call extends object>(
  call: Call & { caller?: string },
): Call & { caller: string } => ({
  ...call,
  caller: normalize(call.caller ?? callerFile()),
});

export function createRunnerMocks(runner: VmRunner): RunnerMocks {
  const api = createMocksApi({
    ...runner,
    inspect: (target, _, options) => inspectIn(runner, target, options?.replaced),
    // eslint-disable-next-line no-new-func -- No code cache holds this file in a runner.
    makeFunction: (...parts) => Function(...parts) as () => object,
    prepareCommonJs: (load, info) => prepareCommonJs(runner, load, info),
    whyNoRequiredEsCopy: REQUIRED_ES_MODULE,
  });
  return {
    ...api,
    load: (call) => api.load(withCaller(call)),
    loadSync: (call) => api.loadSync(withCaller(call)),
    mock: (call) => api.mock(withCaller(call)),
  };
}
