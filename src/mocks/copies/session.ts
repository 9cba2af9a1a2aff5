// Carries a plan out: keeps the doubles, runs CommonJS copies, and answers their `require`.
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { cannotCopy } from '../../errors';
import { capabilities } from '../../node/capabilities';
import { notFound } from '../../node/lookup/not-found';
import { requireFrom } from '../../node/lookup/resolve';
import { relativeSpecifier, toPath } from '../../node/paths';
import { runSync } from '../../pipeline/steps';
import { create, entries } from '../../runtime/intrinsics';
import { doubleOf, placeOf } from '../doubles';
import { asRequired } from '../doubles/interop';
import { overlay, overridesOf } from '../doubles/overlay';
import type { Plan, Real } from '../plan';
import { isMissing, make, type KeptDouble, type MockEntry } from '../plan/entries';
import { doubleFor } from '../plan/kept-doubles';
import { requestOf, type Request } from '../plan/keys';
import { tryModuleInfo, type ModuleInfo } from '../plan/module-info';
import { requireLike, runCommonJsCopy, sourceToCopy } from './commonjs-copy';
import { importerOf, requireCopy } from './esm-copy';
import { requireReal } from './real';
import type { Require, Session } from './types';
import { warn } from '../../config/log';
import { opaqueModule } from '../../warnings';
import { functionConstructor } from './function-constructor';

const NO_SYNC_HOOKS =
  'it is an ES module that is loaded by require(), where this Node cannot make a copy. Mock that module itself, or use Node 22.22.3, 24.11.1 or later.';

function doublesOf(
  values: object = {},
  owner: string,
  realOf: (name: string) => unknown,
): Record<string, unknown> {
  const doubles = create(null) as Record<string, unknown>;
  for (const [name, given] of entries(values)) {
    doubles[name] = doubleOf(given, () => realOf(name), { ...placeOf(name, owner), isInner: true });
  }
  return doubles;
}

export function createSession(plan: Plan): Session {
  const { options, root } = plan;
  const globals = doublesOf(options.globals, root.target.id, (name) =>
    Reflect.get(globalThis, name),
  );
  // What is replaced before the body runs has no real value for a helper to stand on.
  const replacements = doublesOf(options.replace, root.target.id, () => undefined);
  /** A double of `mock()` that stands on one of this load's copies must not outlive the load. */
  const ownDoubles = new Map<MockEntry, Map<string, KeptDouble>>();

  function double(mock: MockEntry, request: Request, real?: Real, exports?: unknown): KeptDouble {
    const { specifier, importer, target, via } = request;
    const isOwn = mock.isEverywhere && real?.isCopied;
    if (isOwn && !ownDoubles.has(mock)) ownDoubles.set(mock, new Map());
    // A glob has one double for each file, shown under the specifier that the root has for it.
    const ofFile = (): string =>
      importer === root.target.id ? specifier : relativeSpecifier(root.target.id, target!.id);
    return doubleFor(mock, {
      info: real?.info ?? (target && tryModuleInfo(target, via)),
      real: real && { exports },
      shownAs: mock.key.glob ? ofFile() : mock.key.text,
      store: isOwn ? ownDoubles.get(mock) : undefined,
    });
  }

  /** Notes a mistake of the test's, since the module may catch it and carry on. */
  function remembering<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      session.mistake ??= error;
      throw error;
    }
  }

  function requireCopyOf(info: ModuleInfo): unknown {
    if (info.kind !== 'module') return commonJsCopy(info);
    if (capabilities.soundSyncHooks) return requireCopy(session, info);
    if (plan.copiesOnlyCycles) return requireReal(info.target.id);
    return remembering(() => {
      throw cannotCopy(info.target.id, NO_SYNC_HOOKS);
    });
  }

  function requireDouble(mock: MockEntry, request: Request): KeptDouble {
    const real = remembering(() => (runSync(make(mock, false)), plan.behind(mock, request)));
    if (isMissing(mock)) throw notFound(request.specifier, request.importer, 'require');
    const exports = real && session.requireReal(real);
    return remembering(() => double(mock, request, real, exports));
  }

  /** `base` is the file that the specifier resolves from, which `createRequire` can choose. */
  function answerRequire(
    importer: ModuleInfo,
    base: string,
    specifier: string,
    real: Require,
    mocked?: Set<unknown>,
  ): unknown {
    const { request, mock, copy } = remembering(() =>
      plan.route(importer, requestOf(specifier, base, 'require')),
    );
    if (copy) return requireCopyOf(copy);
    if (!mock) return nodeModuleFor(importer, request) ?? real(specifier);
    mocked?.add(specifier);
    const made = requireDouble(mock, request);
    const { compiledImports = [], destructured = [] } = importer.outline() ?? {};
    const compiled = compiledImports.filter(({ from }) => from === specifier);
    return remembering(() =>
      asRequired(made, {
        specifier,
        importer: request.importer,
        imported: compiled.length > 0 ? compiled.flatMap(({ names }) => names) : undefined,
        detaches: () => destructured.includes(specifier),
      }),
    );
  }

  function nodeModuleFor(importer: ModuleInfo, { target }: Request): object | undefined {
    if (target?.id !== 'node:module' || !importer.outline()?.createsRequire) return undefined;
    const createCopyRequire = (from: string | URL): NodeJS.Require => {
      // It throws for what is no path.
      createRequire(from);
      const path = toPath(from);
      const base = path.endsWith(sep) || path.endsWith('/') ? join(path, 'noop.js') : path;
      return requireLike(base, (specifier) =>
        answerRequire(importer, base, specifier, requireFrom(base)),
      );
    };
    const overrides = overridesOf({ createRequire: createCopyRequire });
    return overlay(process.getBuiltinModule('node:module'), overrides, { writesThrough: true });
  }

  function globalsOf(info: ModuleInfo): Record<string, unknown> {
    const { evaluatesImports, evaluatesIndirectly, declared = [] } = info.outline() ?? {};
    const shadows = create(null) as Record<string, unknown>;
    if (evaluatesImports) {
      shadows.Function = functionConstructor(info.target.id, importerOf(session, info));
    }
    if (options.deep || info === root) {
      for (const [name, value] of entries(globals)) shadows[name] = value;
    }
    for (const name of declared) delete shadows[name];
    if (evaluatesImports && evaluatesIndirectly && plan.mocks.length > 0) {
      warn(opaqueModule(info.target.id, 'it may import through an indirect eval'));
    }
    return shadows;
  }

  function commonJsCopy(info: ModuleInfo): unknown {
    const { id } = info.target;
    const { commonJsCopies } = session;
    const known = commonJsCopies.get(id);
    if (known) return known.exports;
    const mocked = new Set<string | undefined>();
    try {
      const { module, record } = runCommonJsCopy(id, sourceToCopy(id, false), {
        from: plan.test,
        replace: info.replaced && { names: info.replaced, values: replacements },
        dependency: (specifier) =>
          session.records.get(requestOf(specifier, id, 'require').target?.id ?? ''),
        globals: globalsOf(info),
        main: options.main ? (commonJsCopies.get(root.target.id) ?? info === root) : undefined,
        started: (module) => commonJsCopies.set(id, module),
        require: (specifier, real) => answerRequire(info, id, specifier, real, mocked),
        import: importerOf(session, info),
        mockedImport: ({ from }) => mocked.has(from) || undefined,
      });
      if (record) session.records.set(id, record);
      return module.exports;
    } catch (error) {
      commonJsCopies.delete(id);
      throw error;
    }
  }

  const session: Session = {
    plan,
    replacements,
    urls: new Map(),
    commonJsCopies: new Map(),
    records: new Map(),
    globalsOf,
    double,
    nodeModuleFor,
    commonJsCopy,
    requireReal: ({ info, isCopied }) =>
      isCopied ? requireCopyOf(info) : requireReal(info.target.id),
    requireDouble,
  };
  return session;
}
