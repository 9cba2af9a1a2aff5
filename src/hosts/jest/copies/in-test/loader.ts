// Jest's own `require` and `import`, as a `mock()` needs them.
import { basename } from 'node:path';
import { isOwnFile } from '../../../../config/own-files';
import { toPath } from '../../../../config/paths';
import type {
  Announced,
  Instance,
  Interceptor,
  Loader,
  StandingMock,
} from '../../../../copies/host';
import { NO_HISTORY, type History, type ImportEdge } from '../../../../copies/mock/ledger';
import { importsInTexts } from '../../../../copies/mock/undo';
import { resolvedOtherwise } from '../../../../errors';
import type { Resolution } from '../../../../mocks/modules';
import type { KeyRule } from '../../../../mocks/plan/key-rules';
import { runAsync } from '../../../../pipeline/steps';
import { runnerLookup } from '../../../../runtime/registry/runner';
import { once } from '../../../../shared/once';
import type { Outline } from '../../../../transform/types';
import { realBehind, urlOfMock } from '../../../vm/modules';
import type { Bridge } from '../bridge';
import type { Import } from '../internals';

export interface JestLoader extends Loader {
  /** `work` must require one module, which is then the real one. */
  requirePastMocks<T>(work: () => T): T;
}

/** How Jest is asked for the module of this URL. */
export function importOf(url: string, importer: string): Import {
  if (!url.startsWith('file:')) return [url, importer];

  // Jest 29 drops the query of a URL, and keeps that of a path. It takes any `?` in a path for a query.
  const file = toPath(url);
  const { search } = new URL(url);
  return /[?#]/.test(file) ? [`./${basename(file)}${search}`, file] : [file + search, importer];
}

export function createLoader(bridge: Bridge): JestLoader {
  let interceptor: Interceptor | undefined;
  let isNextPastMocks = false;
  const ownImporters = new Set<string>();
  /** The keys of `mock()` that a resolver of the project's has yet to confirm. */
  const guessedKeys = new Set<KeyRule>();

  function requirePastMocks<T>(work: () => T): T {
    isNextPastMocks = true;
    try {
      return work();
    } finally {
      isNextPastMocks = false;
    }
  }

  const resolved = (specifier: string, from: string): Promise<Resolution> =>
    runAsync(bridge.rehearse(() => bridge.resolve(specifier, from, 'import'), { canAwait: true }));

  async function prepare(specifier: string, importer: string): Promise<void> {
    if (!interceptor || realBehind(importer) || isOwnFile(importer)) return;
    for (const { text, owner, ids } of guessedKeys) {
      const { target } = await resolved(text, owner);
      if (target && !ids.includes(target.id)) throw resolvedOtherwise(text, target.id);
    }
    if (!bridge.isSure(specifier, importer, 'import')) await resolved(specifier, importer);
  }

  function redirect(specifier: string, importer: string): Import {
    const behind = realBehind(importer);
    if (behind) return importOf(behind.url, behind.importer);
    if (isOwnFile(importer)) ownImporters.add(importer);
    if (!interceptor) return [specifier, importer];

    const { target } = bridge.resolve(specifier, importer, 'import');
    const mock = interceptor.import({ specifier, via: 'import', importer, target });
    return [mock ? urlOfMock(mock, target) : specifier, importer];
  }

  const watchImports = once((): void => {
    // An import of CommonJS has had its answer by the time that Jest requires the file.
    bridge.handleImports({ prepare, redirect, aroundCommonJs: requirePastMocks });
    bridge.proveImportsAreSeen((importer) => ownImporters.has(importer));
  });

  function intercept(given: Interceptor): () => void {
    watchImports();
    interceptor = given;
    bridge.handleRequires((specifier, file, real) => {
      const isPastMocks = isNextPastMocks;
      isNextPastMocks = false;
      if (isPastMocks) return real();

      const [commonJs] = bridge.registries();
      return given.require(specifier, { file, module: commonJs.get(file) }, real);
    });

    return () => {
      interceptor = undefined;
      bridge.handleRequires(undefined);
    };
  }

  function announce({ rule, imports }: StandingMock): Announced | undefined {
    if (!imports || rule.glob || bridge.isSure(rule.text, rule.owner, 'import')) return undefined;
    guessedKeys.add(rule);

    function end(): History {
      guessedKeys.delete(rule);
      return NO_HISTORY;
    }
    return { end, forget() {} };
  }

  const instances = (): [string, Instance][] =>
    bridge
      .registries()
      .flatMap((each) =>
        [...each].map(([key, module]): [string, Instance] => [module.identifier ?? key, module]),
      );

  function earlierImports(): ImportEdge[] {
    const loaded = new Set(instances().map(([file]) => file));
    const required = [...loaded].flatMap((file) =>
      bridge.requiredBy(file).map(({ id }): ImportEdge => [id, file]),
    );
    const outlineOf = (file: string): Outline | undefined =>
      loaded.has(file) ? bridge.describe(file).outline : undefined;
    return [...required, ...importsInTexts(bridge, [], outlineOf)];
  }

  function forget(holders: Set<string>): void {
    const files = new Set([...holders].filter((file) => file !== bridge.testFile));
    const isStale = (file: string): boolean =>
      bridge.filesBehindMock(file).some((each) => files.has(each));
    [...files].filter(isStale).forEach(bridge.forgetMock);

    for (const registry of [...bridge.registries(), ...bridge.outerRegistries()]) {
      for (const [key, { identifier }] of registry) {
        if (files.has(identifier ?? key)) registry.delete(key);
      }
    }
    for (const file of files) runnerLookup()?.forgetInstances?.(file);
  }

  return { intercept, announce, instances, earlierImports, forget, requirePastMocks };
}
