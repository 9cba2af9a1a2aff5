// The copies of one `load`. A CommonJS copy is a call of a function that was compiled once. An ES
// copy is the same text under a new URL, which the hooks serve.
import { warn } from '../../../config/log';
import { cannotCopy } from '../../../errors';
import type { Copies } from '../../../mocks/host';
import type { Router } from '../../../mocks/routes/types';
import { instanceKey, type ModuleInfo } from '../../../mocks/modules';
import { create, entries, keys } from '../../../runtime/intrinsics';
import { opaqueModule } from '../../../warnings';
import { capabilities } from '../capabilities';
import type { LoadedModule } from '../node-module';
import { nodeModuleFor, runRoutedCopy } from './commonjs/routed';
import { importFromCopy, importMock, importReal, importRoot, requireEsCopy } from './esm/linker';
import { functionConstructor } from '../../../copies/load/globals';
import { requireShared } from './shared';
import type { Load } from './types';

const NO_SYNC_HOOKS =
  'it is an ES module that is loaded by require(), where this Node cannot make a copy. Mock that module itself, or use Node 22.22.3, 24.11.1 or later.';

function globalsOf(load: Load, info: ModuleInfo): Record<string, unknown> {
  const file = info.target.id;
  const { evaluatesImports, evaluatesIndirectly, declared = [] } = info.outline() ?? {};
  const given = load.router.globalsOf(info);
  if (!evaluatesImports && keys(given).length === 0) return given;

  const shadows = create(null) as Record<string, unknown>;
  if (evaluatesImports) shadows.Function = functionConstructor(file, load.importerOf(info));
  for (const [name, value] of entries(given)) shadows[name] = value;
  // A second declaration of a name would be a syntax error.
  for (const name of declared) delete shadows[name];

  if (evaluatesImports && evaluatesIndirectly && load.router.hasMocks) {
    warn(opaqueModule(file, 'it may import through an indirect eval'));
  }
  return shadows;
}

function requireEsModule(load: Load, info: ModuleInfo): unknown {
  if (capabilities.soundSyncHooks) return requireEsCopy(load, info);
  // It holds no mock, so the shared instance is no wrong answer.
  if (load.router.copiesOnlyCycles) return requireShared(info.target.id);
  return load.router.fail(cannotCopy(info.target.id, NO_SYNC_HOOKS));
}

export function createCopies(router: Router): Copies {
  const commonJsCopies = new Map<string, LoadedModule>();

  const load: Load = {
    router,
    urls: new Map(),
    records: new Map(),
    requireCopy: (info) =>
      info.kind === 'module'
        ? requireEsModule(load, info)
        : runRoutedCopy(load, info, commonJsCopies),
    importerOf: (info) => async (specifier, options) =>
      importFromCopy(load, info, String(specifier), options),
    globalsOf: (info) => globalsOf(load, info),
    nodeModuleFor: (importer, request) => nodeModuleFor(load, importer, request),
  };

  return {
    require: load.requireCopy,
    importRoot: () => importRoot(load),
    recordOf: (info) => load.records.get(instanceKey(info)),
    importReal: (real) => importReal(load, real),
    importMock: (route) => importMock(load, route),
  };
}
