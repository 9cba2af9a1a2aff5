// Carries a plan out: makes the doubles, runs CommonJS copies, and answers their `require`.
import { cannotCopy } from '../../errors';
import { capabilities } from '../../node/capabilities';
import type { LoadedModule } from '../../node/node-module';
import type { Via } from '../../node/lookup/resolve';
import { runSync, type Steps } from '../../pipeline/steps';
import { importFor, requireCopy } from './esm-copy';
import type { Session } from './types';
import { create, entries } from '../../runtime/intrinsics';
import { checkedDouble } from '../doubles/checks';
import { runCommonJsCopy, sourceToCopy } from './commonjs-copy';
import type { Double, MockEntry } from '../doubles';
import { recipeOf } from '../doubles/helpers';
import { asRequired } from '../doubles/interop';
import { relativeSpecifier, type Request } from '../plan/keys';
import type { Plan, Route } from '../plan';
import { notFound } from '../doubles/real';
import { tryModuleInfo, type ModuleInfo } from '../plan/module-info';

const NO_SYNC_HOOKS =
  'it is an ES module that is loaded by require(), where this Node cannot make a copy. Mock that module itself, or use Node 22.22.3, 24.11.1 or later.';

export function createSession(plan: Plan): Session {
  const { options, root } = plan;
  const commonJsCopies = new Map<string, LoadedModule>();

  function* double(mock: MockEntry, request: Request, via: Via): Steps<Double> {
    const made = yield* checkedDouble(mock, request.target, via, options.verify ?? false);
    // A glob has one double for each file, shown under the specifier that the root has for it.
    if (mock.key.isGlob) {
      const { specifier, importer, target } = request;
      made.shownAs ??=
        importer === root.target.id ? specifier : relativeSpecifier(root.target.id, target!.id);
    }
    return made;
  }

  function required(
    importer: ModuleInfo,
    { request, mock }: Route,
  ): { value: unknown; isMissing?: true } {
    const { specifier, target } = request;
    const made = runSync(double(mock!, request, 'require'));
    if (made.isMissing) return made;
    const compiled =
      importer.outline()?.compiledImports.filter(({ from }) => from === specifier) ?? [];
    const imported = compiled.length > 0 ? compiled.flatMap(({ names }) => names) : undefined;
    return {
      value: asRequired(
        made,
        target && tryModuleInfo(target, 'require').kind,
        imported,
        specifier,
        request.importer,
      ),
    };
  }

  function remembering<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      session.mistake ??= error;
      throw error;
    }
  }

  function commonJsCopy(info: ModuleInfo): unknown {
    const { id } = info.target;
    const known = commonJsCopies.get(id);
    if (known) return known.exports;
    const shadowed = entries(options.globals ?? {});
    const scope = shadowed.length > 0 ? (create(null) as Record<string, unknown>) : undefined;
    for (const [name, value] of shadowed) scope![name] = value;
    const mocked = new Set<string | undefined>();
    try {
      return runCommonJsCopy(id, sourceToCopy(id, false), {
        from: plan.test,
        scope,
        started: (module) => commonJsCopies.set(id, module),
        require: (specifier, real) => answerRequire(info, specifier, real, mocked),
        import: async (specifier, attributes) =>
          importFor(session, info, String(specifier), attributes),
        mockedImport: ({ from }) => mocked.has(from) || undefined,
      }).module.exports;
    } catch (error) {
      commonJsCopies.delete(id);
      throw error;
    }
  }

  function answerRequire(
    importer: ModuleInfo,
    specifier: string,
    real: (specifier: string) => unknown,
    mocked?: Set<unknown>,
  ): unknown {
    const route = remembering(() => plan.route(importer, specifier, 'require'));
    const { mock, copy } = route;
    if (mock) {
      mocked?.add(specifier);
      const { value, isMissing } = remembering(() => required(importer, route));
      if (isMissing) throw notFound(specifier, importer.target.id, 'require');
      return value;
    }
    if (!copy) return real(specifier);
    if (copy.kind === 'commonjs') return commonJsCopy(copy);
    if (capabilities.soundSyncHooks) return requireCopy(session, copy);
    return remembering(() => {
      throw cannotCopy(copy.target.id, NO_SYNC_HOOKS);
    });
  }

  const session: Session = {
    plan,
    moduleCopies: new Map(),
    imported: new Map(),
    double,
    commonJsCopy,
    require: answerRequire,
  };
  return session;
}

/** Makes the doubles before the copy runs, so that a wrong one fails the load and not a later call. */
export function* makeDoubles(session: Session, canAwait: boolean): Steps<void> {
  for (const { mock, request } of session.plan.foreseen) {
    const isDue = recipeOf(mock.given)?.kind !== 'lazy' && (canAwait || request.via === 'require');
    if (isDue) yield* session.double(mock, request, request.via);
  }
}
