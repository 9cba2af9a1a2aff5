// The walk from a route to an ES module: a copy, a mock, or the shared instance. The host's linker
// makes each module, and runs them in its own order.
import { cannotCopy } from '../../errors';
import { instanceKey, type ModuleInfo, type Real, type Request } from '../../mocks/modules';
import type { MockModule, MockRoute, NamesTaken } from '../../mocks/routes/types';
import { runAsync, type Steps } from '../../pipeline/steps';
import type { DynamicImport, Host, Imported, Linker, Load, Namespace, Run } from '../host';
import { awaitLateExports, retryLateExports } from '../late-exports';
import type { Links } from './links';
import { createMockVariables, type MockVariables } from './mock-variables';

export interface EsModules {
  importRoot(): Promise<Imported>;
  importReal(real: Real): Promise<Imported>;
  /** Runs the module of a mock, as a copy's import of it would. */
  importMock(route: MockRoute): Promise<Imported>;
  /** The `import()` of a copy of either kind. */
  importFrom: Linker<Module>['import'];
  /** A copy's `require` of an ES module that must be copied too. */
  require(info: ModuleInfo): unknown;
}

interface CommonJsSide {
  links: Links;
  requireCopy(info: ModuleInfo): unknown;
  /** `node:module` with a `createRequire` that keeps to the mocks, if that is what a copy asks for. */
  nodeModuleFor(importer: ModuleInfo, request: Request): object | undefined;
}

/** Only the linker knows what one is. */
type Module = unknown;

type Waiting = { canAwait: boolean };

const CAN_AWAIT: Waiting = { canAwait: true };
const EVERY_NAME: NamesTaken = { names: [], takesAll: true };
const NO_NAME: NamesTaken = { names: [], takesAll: false };

const UNREADABLE = 'the parser could not read it. Import it to see any syntax error, or mock it.';

// These two generators are declared once, at the top level: V8 is slow to make one anew for each load.

/** Puts `find` off until the linker runs the steps. Jest's must first stop Jest from running a graph at once. */
// eslint-disable-next-line require-yield
function* findLater(find: () => Module): Steps<Module> {
  return find();
}

function* findThen<T>(steps: Steps<T>, toModule: (found: T) => Module): Steps<Module> {
  return toModule(yield* steps);
}

export function createEsModules(host: Host, load: Load, commonJs: CommonJsSide): EsModules {
  const { router } = load;
  const { links, requireCopy, nodeModuleFor } = commonJs;
  /** These two are by what each stands for. */
  const modules = new Map<string, Module>();
  const variablesOfMocks = new Map<string, MockVariables>();
  let runningCount = 0;
  const isIdle = (): boolean => runningCount === 0;

  function kept(key: string, make: () => Module): Module {
    if (!modules.has(key)) modules.set(key, make());
    return modules.get(key);
  }

  /** `taken` are the names that the importer takes, which a scan of CommonJS may have missed. */
  function wrapperOf(
    key: string,
    info: ModuleInfo,
    exports: () => unknown,
    taken: string[],
  ): Module {
    const names = linker.needsNamesAhead
      ? [...new Set([...router.exportedNames(info), ...taken])]
      : [];
    return kept(`${key} ${names}`, () => linker.commonJs(exports, names));
  }

  function copyOf(info: ModuleInfo, taken: string[] = []): Module {
    const key = instanceKey(info);
    if (info.kind !== 'module') return wrapperOf(key, info, () => requireCopy(info), taken);

    if (!info.outline()) throw cannotCopy(info.target.id, UNREADABLE);
    return kept(key, () => linker.copy(info));
  }

  const realOf = ({ info, isCopied }: Real): Module =>
    isCopied ? copyOf(info) : linker.real(info);

  function mockOf({ key, shape, real, fill }: MockModule): Module {
    return kept(key, () => {
      const variables = createMockVariables();
      variablesOfMocks.set(key, variables);

      return linker.mock({
        shape,
        real: real && { info: real.info, module: () => realOf(real) },
        fill: (receiver) => awaitLateExports(fill(variables.attach(receiver)), isIdle),
      });
    });
  }

  function sharedOf(importer: ModuleInfo, request: Request): Module {
    const exports = nodeModuleFor(importer, request);
    if (!exports || !request.target) return linker.shared(request);

    const info = host.inspect(request.target, 'import');
    return wrapperOf(`node:module ${instanceKey(importer)}`, info, () => exports, []);
  }

  function follow(importer: ModuleInfo, specifier: string, waiting: Waiting): Steps<Module> {
    const declarations = importer.outline()?.imports.filter(({ from }) => from === specifier) ?? [];
    const taken: NamesTaken = {
      names: declarations.flatMap(({ names }) => names),
      takesAll: declarations.some(({ takesAll }) => takesAll),
    };
    const attributes = declarations[0]?.attributes;

    const route = router.route(importer, { specifier, via: 'import', attributes });
    if (route.to === 'copy') return findLater(() => copyOf(route.copy, taken.names));
    if (route.to === 'shared') return findLater(() => sharedOf(importer, route.request));

    return findThen(route.module(taken, waiting), (mock) => {
      const module = mockOf(mock);
      links.noteMock(importer, specifier, variablesOfMocks.get(mock.key));
      return module;
    });
  }

  const findMock = (route: MockRoute, taken: NamesTaken): Steps<Module> =>
    findThen(route.module(taken, CAN_AWAIT), mockOf);

  async function running(work: () => Promise<Imported>): Promise<Imported> {
    runningCount++;
    try {
      const imported = await work();
      if (router.options.deep) await runAsync(router.checkHostMocks('import'));
      return imported;
    } finally {
      runningCount--;
      retryLateExports();
    }
  }

  async function dynamic(
    importer: ModuleInfo,
    { specifier, attributes }: DynamicImport,
    run: Run<Module>,
  ): Promise<Imported> {
    const lookingAhead = router.lookAhead(importer, specifier);
    if (lookingAhead) await lookingAhead;

    const route = router.route(importer, { specifier, via: 'import', attributes });
    const runModule = (find: Steps<Module>): Promise<Imported> => running(() => run(find));
    if (route.to === 'copy') return runModule(findLater(() => copyOf(route.copy)));
    if (route.to === 'shared') return runModule(findLater(() => sharedOf(importer, route.request)));

    const imported = await runModule(findMock(route, EVERY_NAME));
    const namespace = route.namespace(imported.namespace) as Namespace;
    return namespace === imported.namespace ? imported : { namespace };
  }

  function requireEsCopy(info: ModuleInfo): unknown {
    runningCount++;
    try {
      return linker.require!(copyOf(info));
    } finally {
      runningCount--;
      retryLateExports();
    }
  }

  const linker: Linker<Module> = host.createLinker(load, { follow, dynamic });
  const run: Run<Module> = (find) => running(() => linker.run(find));

  return {
    importRoot: () => run(findLater(() => copyOf(router.root))),
    importReal: (real) => run(findLater(() => realOf(real))),
    importMock: (route) => run(findMock(route, NO_NAME)),
    importFrom: linker.import,
    require: requireEsCopy,
  };
}
