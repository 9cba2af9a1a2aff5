// What a runner knows of a module before it runs.
import type { ModuleInfo, Target, Via } from '../../mocks/modules';
import { withoutText } from '../../mocks/plan/inspect';
import { queryOf } from '../../mocks/modules';
import type { RunnerModules } from '../vm/runner';

function inspectText(
  runner: RunnerModules,
  target: Target,
  via: Via,
  replaced?: string[],
): ModuleInfo {
  const { id, url } = target;
  if (url.startsWith('node:')) return withoutText(target, 'builtin');
  if (url.startsWith('data:') || /\.(?:node|wasm)$/.test(id)) return withoutText(target, 'other');
  if (url.endsWith('.json')) return withoutText(target, 'json');

  const { kind, outline, published, skipped } = runner.describe(target, via, replaced);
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

export function inspect(
  runner: RunnerModules,
  target: Target,
  via: Via,
  replaced?: string[],
): ModuleInfo {
  const info = inspectText(runner, target, via, replaced);
  return { ...info, isMockedByHost: runner.isMocked(target) };
}
