// The copies of one `load` in a runner.
import { cannotCopy } from '../../errors';
import type { Copies } from '../../mocks/host';
import { asksForCreateRequire, withCreateRequire } from './create-require';
import type { Router } from '../../mocks/routes/types';
import { instanceKey, type ModuleInfo, type Request } from '../../mocks/modules';
import { once } from '../../shared/once';
import { createCommonJsCopies } from '../commonjs';
import { routedRequire } from '../../hosts/copying/require';
import type { Load, RunnerModules } from '../../hosts/vm/runner';

const REQUIRED_ES_MODULE =
  'it is an ES module that is loaded by require(), of which a runner can make no copy. Mock that module itself, or import it.';

export function createCopies(runner: RunnerModules, router: Router): Copies {
  function requireCopy(info: ModuleInfo): unknown {
    if (info.kind !== 'module') return commonJs.run(info);
    // It holds no mock, so the shared instance is no wrong answer.
    if (router.copiesOnlyCycles) return runner.requireShared(info.target.id);
    return router.fail(cannotCopy(info.target.id, REQUIRED_ES_MODULE));
  }

  function nodeModuleFor(importer: ModuleInfo, request: Request): object | undefined {
    if (!asksForCreateRequire(importer, request)) return undefined;
    const real = runner.requireShared('node:module') as object;
    return withCreateRequire(real, (from) => load.requireOf(importer, from));
  }

  const load: Load = {
    runner,
    router,
    records: new Map(),
    requireCopy,
    requireOf: (importer, from) => routedRequire(load, importer, from),
    nodeModuleFor,
  };
  const commonJs = createCommonJsCopies(load);
  const esCopies = once(() => runner.createEsCopies(load));

  return {
    require: requireCopy,
    recordOf: (info) => load.records.get(instanceKey(info)),
    importRoot: () => esCopies().importRoot(),
    importReal: (real) => esCopies().importReal(real),
    importMock: (route) => esCopies().importMock(route),
  };
}
