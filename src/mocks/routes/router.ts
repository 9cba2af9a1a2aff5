// Answers the host's questions while it runs the copies of one load.
import { runAsync } from '../../pipeline/steps';
import { create, entries } from '../../runtime/intrinsics';
import { doubleOf, placeOf } from '../doubles';
import { asRequired } from '../doubles/required';
import { exportOf } from '../doubles/shape';
import { mockModuleFor } from '../es-module/for-copy';
import { namesTakenFrom, type ModuleInfo, type Request } from '../modules';
import { warnOfHabit } from '../plan/checks';
import { answersAnyName } from '../plan/entries';
import type { MockUse } from '../plan/reach';
import { exportsOf, namesCopiedBy } from '../plan/real-exports';
import type { Session } from './session';
import type { Dependency, MockRoute, Route, Router } from './types';

type Values = Record<string, unknown>;

const NO_VALUES: Values = Object.freeze(Object.setPrototypeOf({}, null));

/** The values of the option `globals` or `replace`, in which each helper has become a double. */
function doublesOf(
  given: object | undefined,
  owner: string,
  realOf: (name: string) => unknown,
): Values {
  if (!given) return NO_VALUES;

  const doubles = create(null) as Values;
  for (const [name, value] of entries(given)) {
    const place = { ...placeOf(name, owner), isInner: true };
    doubles[name] = doubleOf(value, () => realOf(name), place);
  }
  return doubles;
}

function requiredExports(session: Session, { importer, mock, request }: MockUse): unknown {
  const { specifier } = request;
  const double = session.requireDouble(mock, request);

  const outline = importer.outline();
  const compiled = outline?.compiledImports.filter(({ from }) => from === specifier) ?? [];
  const taken = (): string[] => namesTakenFrom(specifier, outline);
  const hasNamespace = compiled.some(({ names }) => names.length === 0);
  const { host } = session.plan;

  function isComing(name: string): boolean {
    const real = session.plan.behind(mock, request);
    return real !== undefined && exportsOf(host, real.info).names.includes(name);
  }

  warnOfHabit(mock, taken);
  return session.notingMistakes(() =>
    asRequired(double, {
      specifier,
      importer: request.importer,
      imported: compiled.length > 0 ? compiled.flatMap(({ names }) => names) : undefined,
      isComing,
      // A compiler may have rewritten the specifier, which is then not in the source.
      copied: () => namesCopiedBy(host, request) ?? (hasNamespace ? taken() : undefined),
      detaches: () => outline?.destructured.includes(specifier) ?? false,
    }),
  );
}

/** A namespace must know its names beforehand, and nothing tells which of a Proxy's will be read. */
function importedNamespace(session: Session, { mock, request }: MockUse, ofModule: Values): object {
  const isOpenEnded = answersAnyName(mock) && !session.plan.behind(mock, request);
  if (!isOpenEnded) return ofModule;

  const double = session.double(mock, request);
  return new Proxy(create(ofModule) as Values, {
    get: (_, name) =>
      name in ofModule ? Reflect.get(ofModule, name) : exportOf(double, name as string),
  });
}

export function routeToMock(session: Session, use: MockUse): MockRoute {
  return {
    to: 'mock',
    request: use.request,
    exports: () => requiredExports(session, use),
    module: (wish, options) => mockModuleFor(session, use, wish, options),
    namespace: (ofModule) => importedNamespace(session, use, ofModule),
  };
}

export function createRouter(session: Session): Router {
  const { plan } = session;
  const { host, root, options, depth } = plan;
  const globals = doublesOf(options.globals, root.target.id, (name) =>
    Reflect.get(globalThis, name),
  );
  // What is replaced before the body runs has no real value for a helper to stand on.
  const replacements = doublesOf(options.replace, root.target.id, () => undefined);

  /** The root gets them all, and a module below it those that are deep. */
  function valuesFor(info: ModuleInfo, values: Values, deepNames: string[]): Values {
    if (info === root) return values;
    return Object.fromEntries(deepNames.map((name) => [name, values[name]]));
  }

  function metaOf(info: ModuleInfo): Values {
    const isMain = options.main && info === root;
    return { ...(isMain && { main: true }), ...valuesFor(info, options.meta ?? {}, depth.meta) };
  }

  function route(importer: ModuleInfo, dependency: Dependency): Route {
    const { specifier, via, attributes, from = importer.target.id } = dependency;
    const { target } = host.resolve(specifier, from, via, attributes);
    const request: Request = { specifier, via, importer: from, target };

    const mock = plan.takeMock(importer, request);
    if (mock) return routeToMock(session, { importer, request, mock });

    const copy = plan.copyFor(importer, request);
    return copy ? { to: 'copy', request, copy } : { to: 'shared', request };
  }

  return {
    root,
    test: plan.test,
    options,
    replacements,
    hasMocks: plan.mocks.length > 0,
    copiesOnlyCycles: plan.copiesOnlyCycles,
    globalsOf: (info) => valuesFor(info, globals, depth.globals),
    metaOf,
    exportedNames: (info) => exportsOf(host, info).names,

    // A module may put `try` around a `require`, which must not hide what `strict` forbids.
    route: (importer, dependency) =>
      dependency.via === 'require'
        ? session.notingMistakes(() => route(importer, dependency))
        : route(importer, dependency),

    lookAhead: (importer, specifier) =>
      !host.rehearse || plan.hasForeseen(importer, specifier)
        ? undefined
        : runAsync(plan.lookAhead(importer, specifier)),
    checkHostMocks: plan.checkHostMocks,

    fail: (error) =>
      session.notingMistakes(() => {
        throw error;
      }),
  };
}
