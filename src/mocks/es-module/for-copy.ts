// Describes the ES module that one import of a copy gets in place of the real one.
import { missingExport } from '../../errors';
import { namesNeededFrom } from '../../pipeline/on-disk';
import type { Steps } from '../../pipeline/steps';
import type { Outline } from '../../transform/types';
import { hasExport } from '../doubles/shape';
import { namesTakenFrom, notFound, type ModuleInfo } from '../modules';
import type { Plan } from '../plan';
import { extraNamesOf, warnOfHabit } from '../plan/checks';
import {
  answersAnyName,
  callFactories,
  hasUncalledFactory,
  helperOf,
  isMissing,
  type MockEntry,
} from '../plan/entries';
import { tryToInspect } from '../plan/inspect';
import type { MockUse } from '../plan/reach';
import { exportsOf } from '../plan/real-exports';
import type { Session } from '../routes/session';
import type { MockModule, NamesTaken, Receiver, Retry } from '../routes/types';
import { furtherNames, shapeOf } from './names';
import { bindExports, exportsBehind, warnOfGetters } from './values';

/** A module whose import is routed has always been read. */
const outlineOf = (importer: ModuleInfo): Outline => importer.outline() as Outline;

const hasStarOf = (importer: ModuleInfo, specifier: string): boolean =>
  outlineOf(importer).stars.includes(specifier);

function passesOn(importer: ModuleInfo, specifier: string): boolean {
  if (hasStarOf(importer, specifier)) return true;
  return outlineOf(importer).reexports.some(([, from]) => from === specifier);
}

/** Whether the identity of a binding can show: a barrel compares it with what other routes give. */
function reachesBarrel(plan: Plan, mock: MockEntry): boolean {
  return plan
    .uses()
    .filter((use) => use.mock === mock)
    .some(({ importer, request: { specifier } }) =>
      importer === plan.root ? hasStarOf(importer, specifier) : passesOn(importer, specifier),
    );
}

/**
 * `export { Draft } from './draft'` may pass a type on, which no compiler of one file can tell. A mock
 * need not have what the real module lacks.
 */
function withoutTypes({ host }: Plan, { importer, request }: MockUse, names: string[]): string[] {
  const passedOn = outlineOf(importer).reexports.filter(([, from]) => from === request.specifier);
  if (passedOn.length === 0 || !request.target) return names;

  const real = exportsOf(host, tryToInspect(host, request.target, 'import'));
  const isType = (name: string): boolean =>
    real.isComplete && !real.names.includes(name) && passedOn.some(([, , each]) => each === name);
  return names.filter((name) => !isType(name));
}

export function* mockModuleFor(
  session: Session,
  use: MockUse,
  taken: NamesTaken,
  options: { canAwait: boolean },
): Steps<MockModule> {
  const { plan } = session;
  const { importer, mock, request } = use;
  const { specifier, target } = request;
  const isLazy = hasUncalledFactory(mock);
  yield* callFactories(mock, options);
  if (isLazy && options.canAwait) yield* plan.lookAhead(importer, specifier);
  if (isMissing(mock)) throw notFound(specifier, request.importer, 'import');

  const real = plan.behind(mock, request);
  const info = real?.info ?? (target && tryToInspect(plan.host, target, 'import'));
  // A double that needs no real module is made now, so that a wrong one fails before anything runs.
  if (!real) session.double(mock, request);

  const keepsBindings = real !== undefined && (real.isCopied || reachesBarrel(plan, mock));
  const shape = shapeOf(mock, info, { runsReal: real !== undefined, keepsBindings, target });
  const mustAskProxy = taken.takesAll && answersAnyName(mock) && !real;
  const asked = mustAskProxy ? namesNeededFrom(specifier, request.importer) : [];
  const further = furtherNames(mock, info, shape, withoutTypes(plan, use, taken.names), request);
  const names = [...new Set([...shape.names, ...further, ...asked])];
  warnOfGetters(mock, taken.takesAll ? undefined : taken.names);

  warnOfHabit(mock, () => namesTakenFrom(specifier, importer.outline()));
  const isPlainNamespace = taken.takesAll && !helperOf(mock);
  if (isPlainNamespace && info && extraNamesOf(mock, info).length > 0) {
    // A mock with extra names must have all that is read through the namespace. This throws if not.
    furtherNames(mock, info, shape, namesNeededFrom(specifier, request.importer), request);
  }

  // A write through the root's handle is for the root alone, where no other module can tell.
  const isRootsOwn =
    !real && importer === plan.root && !taken.takesAll && !passesOn(importer, specifier);
  const url = (real?.info.target ?? target)?.url;
  const key = `${isRootsOwn} ${mock.id} ${url} ${names}`;

  function fill(receiver: Receiver): Retry | undefined {
    const standsOn = real && { ...real, exports: exportsBehind(receiver.real, real.info) };
    const double = session.double(mock, request, standsOn);
    const lacking = further.find((name) => !hasExport(double, name));
    if (lacking !== undefined) throw missingExport(specifier, request.importer, lacking);
    return bindExports(receiver, double, { key: mock.key.text, isRealShared: !real?.isCopied });
  }

  return { key, shape: { ...shape, names }, real, fill };
}
