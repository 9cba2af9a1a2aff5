// One load while it runs, and for as long as its copies can import: its doubles and its first mistake.
import { relativeSpecifier } from '../../config/paths';
import { runSync } from '../../pipeline/steps';
import { notFound, type ModuleInfo, type Real, type Request } from '../modules';
import type { Plan } from '../plan';
import { callFactories, isMissing, type KeptDouble, type MockEntry } from '../plan/entries';
import { tryToInspect } from '../plan/inspect';
import { doubleFor, type DoubleStore } from '../plan/kept-doubles';

/** A real module that has run. */
interface RealExports extends Real {
  exports: unknown;
}

export interface Session {
  plan: Plan;
  /** The doubles that `mock()` has given to its copies. */
  standing: Set<KeptDouble>;
  /** `real` is what the mock stands on, if it stands on anything. */
  double(mock: MockEntry, request: Request, real?: RealExports): KeptDouble;
  /** The same, but it runs whatever the mock needs by `require`. */
  requireDouble(mock: MockEntry, request: Request): KeptDouble;
  requireReal(real: Real): unknown;
  /** What `work` throws is a mistake of the test's. It is noted, since the copy may catch it. */
  notingMistakes<T>(work: () => T): T;
  assertNoMistake(): void;
}

/** The key of a double in `mocksOf`. A glob has one for each file, as the root would name it. */
function shownKeyOf({ key }: MockEntry, request: Request, root: string): string {
  const { specifier, importer, target } = request;
  if (!key.glob || !target) return key.text;
  return importer === root ? specifier : relativeSpecifier(root, target.id);
}

export function createSession(plan: Plan, requireCopy: (info: ModuleInfo) => unknown): Session {
  const { host, root } = plan;
  const ownStores = new Map<MockEntry, DoubleStore>();
  const standing = new Set<KeptDouble>();
  let mistake: unknown;

  /** A double of `mock()` that stands on one of this load's copies must not outlive the load. */
  function storeFor(mock: MockEntry, real: Real | undefined): DoubleStore {
    if (!mock.isEverywhere || !real?.isCopied) return mock.doubles;
    const store: DoubleStore = ownStores.get(mock) ?? new Map();
    ownStores.set(mock, store);
    return store;
  }

  function double(mock: MockEntry, request: Request, real?: RealExports): KeptDouble {
    const { target, via } = request;
    const made = doubleFor(mock, {
      info: real?.info ?? (target && tryToInspect(host, target, via)),
      real,
      shownAs: shownKeyOf(mock, request, root.target.id),
      store: storeFor(mock, real),
    });
    if (mock.isEverywhere) standing.add(made);
    return made;
  }

  function notingMistakes<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      mistake ??= error;
      throw error;
    }
  }

  function requireReal({ info, isCopied }: Real): unknown {
    return isCopied ? requireCopy(info) : host.requireShared(info.target.id);
  }

  function requireDouble(mock: MockEntry, request: Request): KeptDouble {
    notingMistakes(() => runSync(callFactories(mock, { canAwait: false })));
    const behind = notingMistakes(() => plan.behind(mock, request));

    // These two may throw as a real `require` does, and a module is free to catch that.
    if (isMissing(mock)) throw notFound(request.specifier, request.importer, 'require');
    const real = behind && { ...behind, exports: requireReal(behind) };

    return notingMistakes(() => double(mock, request, real));
  }

  function assertNoMistake(): void {
    if (mistake) throw mistake;
  }

  return { plan, standing, double, requireDouble, requireReal, notingMistakes, assertNoMistake };
}
