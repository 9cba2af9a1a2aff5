// The copies of one `load`. Each module is copied once, and ES and CommonJS copies meet here.
import { isOwnPath } from '../../config/own-files';
import { cannotCopy } from '../../errors';
import type { ModuleInfo, Request } from '../../mocks/modules';
import type { Router } from '../../mocks/routes/types';
import { runSync } from '../../pipeline/steps';
import type { ModuleRecord } from '../../runtime/registry/records';
import { once } from '../../shared/once';
import {
  requireLike,
  runCommonJs,
  wrapperVariablesOf,
  type CommonJsInstance,
  type RequireHandler,
  type Variables,
} from '../commonjs';
import type { Host, Load } from '../host';
import { asksForCreateRequire, withCreateRequire } from './create-require';
import { createEsModules, type EsModules } from './es-modules';
import { globalsOf } from './globals';
import { createLinks } from './links';

export interface Copies extends Pick<EsModules, 'importRoot' | 'importReal' | 'importMock'> {
  /** Runs a copy of either kind at once, and gives what `require` would. */
  require(info: ModuleInfo): unknown;
  /** What the tail of a copy registered, once that has run. */
  recordOf(info: ModuleInfo): ModuleRecord | undefined;
}

export function createCopies(host: Host, router: Router): Copies {
  const links = createLinks(host, router);
  /** It stands for `require.cache`: a copy is there from before its body runs, for cycles. */
  const started = new Map<string, NodeJS.Module>();

  function runCommonJsCopy(info: ModuleInfo): unknown {
    const file = info.target.id;
    const known = started.get(file);
    if (known) return known.exports;

    const copy = host.prepareCommonJs(load, info);
    started.set(file, copy.module);
    try {
      runCommonJs(copy, variablesOf(info, copy), links.awaitedCopyOf(info));
    } catch (error) {
      // As in Node, a module that threw runs again when it is next required.
      started.delete(file);
      throw error;
    }
    return copy.module.exports;
  }

  function requireCopy(info: ModuleInfo): unknown {
    if (info.kind !== 'module') return runCommonJsCopy(info);
    if (!host.whyNoRequiredEsCopy) return esModules().require(info);

    // It holds no mock, so the shared instance is no wrong answer.
    if (router.copiesOnlyCycles) return host.requireShared(info.target.id);
    return router.fail(cannotCopy(info.target.id, host.whyNoRequiredEsCopy));
  }

  function checked(exports: unknown): unknown {
    try {
      if (router.options.deep) runSync(router.checkHostMocks('require'));
    } catch (error) {
      router.fail(error as Error);
    }
    return exports;
  }

  /** `from` is the file of a `require` that the copy has made with `createRequire`. */
  function requireFor(importer: ModuleInfo, from?: string): RequireHandler {
    return (specifier, real) => {
      // In a runner, the tail requires our runtime.
      if (isOwnPath(specifier)) return real(specifier);

      const route = router.route(importer, { specifier, via: 'require', from });
      if (route.to === 'copy') return requireCopy(route.copy);
      if (route.to === 'shared') {
        return nodeModuleFor(importer, route.request) ?? checked(real(specifier));
      }

      links.noteMock(importer, specifier);
      return route.exports();
    };
  }

  function nodeModuleFor(importer: ModuleInfo, request: Request): object | undefined {
    if (!asksForCreateRequire(importer, request)) return undefined;

    return withCreateRequire(host.requireShared('node:module') as object, (from) => {
      const real = host.requireFrom(from);
      return requireLike(real, (specifier) => requireFor(importer, from)(specifier, real));
    });
  }

  function mainOf(info: ModuleInfo, { module }: CommonJsInstance): NodeJS.Module | undefined {
    if (!router.options.main) return undefined;
    return info === router.root ? module : started.get(router.root.target.id);
  }

  function variablesOf(info: ModuleInfo, instance: CommonJsInstance): Variables {
    const surroundings = { require: requireFor(info), main: mainOf(info, instance) };
    return { ...wrapperVariablesOf(instance, surroundings), ...load.globalsOf(info) };
  }

  const load: Load = {
    router,
    globalsOf: (info) => globalsOf(host, load, info),
    variablesOf,
    importFrom: (importer, specifier) => esModules().importFrom(importer, specifier),
    importerOf: (info) => async (specifier, options) =>
      (await esModules().importFrom(info, String(specifier), options)).namespace,
    awaitedCopyOf: links.awaitedCopyOf,
  };
  const esModules = once(() => createEsModules(host, load, { links, requireCopy, nodeModuleFor }));

  return {
    require: requireCopy,
    recordOf: links.recordOf,
    importRoot: () => esModules().importRoot(),
    importReal: (real) => esModules().importReal(real),
    importMock: (route) => esModules().importMock(route),
  };
}
