// How far one load reaches: which mock answers each import, and which modules are copied.
import { dirname, relative } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { warn } from '../../config/log';
import { isOwnFile } from '../../config/own-files';
import { isPath, packageNameIn, toPosix } from '../../config/paths';
import { unstubbed } from '../../isolation';
import { notReached, opaqueModule } from '../../warnings';
import type { ModuleHost } from '../host';
import type { ModuleInfo, Request, Target } from '../modules';
import type { Depth } from './depth';
import { hasUncalledFactory, type MockEntry } from './entries';
import { usedAsGlobals } from './globals';
import { createGraph, type Visit } from './graph';
import { requestsOf, type Inspector } from './inspect';
import { targetBehind } from './target-behind';

/** An import in a copy that a mock answers. */
export interface MockUse {
  importer: ModuleInfo;
  request: Request;
  mock: MockEntry;
}

interface ReachInput {
  host: ModuleHost;
  root: ModuleInfo;
  /** The load's own, which reach below the root only with `deep`. */
  mocks: MockEntry[];
  /** Those of `mock()`, which reach any depth. */
  everywhere: MockEntry[];
  depth: Depth;
  fresh: boolean;
  infoOf: Inspector;
}

export interface Reach extends Pick<ReachInput, 'everywhere'> {
  /** Those that the texts show. The list grows as more of the graph is explored. */
  uses: MockUse[];
  globalsUsedBelow: Set<string>;
  isMetaUsedBelow(): boolean;
  /** The modules that were met, for which one of the host's own mocks stands. */
  mockedByHost: ModuleInfo[];
  /** Walks all that lies below the root. */
  explore(): void;
  mockFor(importer: ModuleInfo, request: Request): MockEntry | undefined;
  /** The module that has to run for a mock, if any does. */
  behind(mock: MockEntry, request: Request): ModuleInfo | undefined;
  /** False rules a module out before anything is read of it. */
  mayBeCopied(target: Target): boolean;
  isCopied(info: ModuleInfo): boolean;
}

/** A `data:` URL can be as long as a module. */
const SHOWN_URL_LENGTH = 60;
const INSTALLED = '/node_modules/';

/** Whether a file can load a module that we cannot see in its text. */
function hidesImports(info: ModuleInfo): boolean {
  if (info.kind !== 'module' && info.kind !== 'commonjs') return false;
  return info.outline()?.computed ?? !info.isData?.();
}

function warnIfOpaque(info: ModuleInfo): void {
  const { id } = info.target;
  if (info.kind === 'module' && !info.outline()) {
    warn(opaqueModule(id, 'the parser could not read it'));
  }
  // One that the host could not read will say so itself when it is imported.
  if (info.kind === 'other' && !info.whyOutOfReach() && !isPath(id)) {
    warn(opaqueModule(id.slice(0, SHOWN_URL_LENGTH), 'it is not a file'));
  }
}

function readsMeta(info: ModuleInfo, names: string[]): boolean {
  const outline = names.length > 0 && info.kind === 'module' ? info.outline() : undefined;
  if (!outline?.importMetas.length) return false;
  return outline.metaNames?.some((name) => names.includes(name)) ?? true;
}

/** The folder of the installed package that a file lies in. */
function packageOf({ target }: ModuleInfo): string | undefined {
  const path = toPosix(target.id);
  const marker = path.lastIndexOf(INSTALLED);
  if (marker < 0) return undefined;
  const start = marker + INSTALLED.length;
  return path.slice(0, start) + packageNameIn(path.slice(start));
}

/** The entry points of a package may keep state on each other, as a plugin of dayjs does. */
function enteredPackage(dependency: ModuleInfo, importer: ModuleInfo): string | undefined {
  const isCode = dependency.kind === 'module' || dependency.kind === 'commonjs';
  const entered = isCode ? packageOf(dependency) : undefined;
  return entered === packageOf(importer) ? undefined : entered;
}

export function createReach(input: ReachInput): Reach {
  const { host, root, mocks, everywhere, depth, fresh, infoOf } = input;
  const deepMocks = mocks.filter(({ key }) => depth.mocks.includes(key.text));
  const hasDeepMocks = everywhere.length + deepMocks.length > 0;
  const changesBelow = hasDeepMocks || depth.globals.length + depth.meta.length > 0;
  const seeksOnlyCycles = !changesBelow && !fresh;
  let isMetaUsedBelow = false;

  const uses: MockUse[] = [];
  const mockedByHost: ModuleInfo[] = [];
  const globalsUsedBelow = new Set<string>();

  /** If the root itself lies in a package, that package counts as the project. */
  function isProjectFile({ id }: Target): boolean {
    const isInstalled =
      isInNodeModules(id) && isInNodeModules(relative(dirname(root.target.id), id));
    return isPath(id) && !isOwnFile(id) && !isInstalled;
  }

  /**
   * Without `deep`, a dependency is copied only if it imports the module under test again, as in
   * app.js -> routes.js -> app.js. A package never does, so the search stops at packages.
   */
  function mayBeCopied(target: Target): boolean {
    return changesBelow ? !isOwnFile(target.id) : isProjectFile(target);
  }

  function mockFor(importer: ModuleInfo, request: Request): MockEntry | undefined {
    const answers = (mock: MockEntry): boolean =>
      !mock.redirectTargets.includes(importer.target.id) && mock.key.matches(request);
    const own = importer === root ? mocks : deepMocks;
    return own.find(answers) ?? everywhere.find(answers);
  }

  function behind(mock: MockEntry, request: Request): ModuleInfo | undefined {
    const target = targetBehind(mock, request);
    return target && infoOf(target, request.via);
  }

  /** Whether a module is copied for its own sake, even if no mock answers an import of it. */
  function isChangedItself(info: ModuleInfo): boolean {
    if (info === root) return true;

    const globals = info.outline() ? usedAsGlobals(info, depth.globals) : [];
    for (const name of globals) globalsUsedBelow.add(name);
    const takesMeta = readsMeta(info, depth.meta);
    isMetaUsedBelow ||= takesMeta;
    if (globals.length > 0 || takesMeta) return true;

    if (hasDeepMocks && info.target.id.endsWith('.wasm')) {
      warn(opaqueModule(info.target.id, 'it is WebAssembly'));
    }

    if (!isProjectFile(info.target)) {
      // Only a load that changes what lies below comes here. A package keeps its one instance.
      warnIfOpaque(info);
      return false;
    }
    if (fresh && info.kind !== 'other') return true;
    // A project file that hides its imports is copied in case one of them is mocked.
    return changesBelow && hidesImports(info);
  }

  function warnOfUnhooked(info: ModuleInfo): void {
    const unhooked = info.outline()?.unhooked ?? [];
    if (unhooked.length === 0 || !isProjectFile(info.target)) return;

    const importer = info.target.id;
    for (const specifier of unhooked) {
      const { target } = host.resolve(specifier, importer, 'require');
      const mock = mockFor(info, { specifier, via: 'require', importer, target });
      if (mock) warn(notReached(mock.key.text, `process.getBuiltinModule() in ${importer}`));
    }
  }

  function visit(info: ModuleInfo): Visit {
    if (info.isMockedByHost && info !== root) {
      mockedByHost.push(info);
      return { isChanged: false, dependencies: [] };
    }

    warnOfUnhooked(info);
    let isChanged = isChangedItself(info);
    const dependencies: ModuleInfo[] = [];

    for (const request of requestsOf(host, info)) {
      const { target, via } = request;
      const mock = mockFor(info, request);
      if (mock) {
        isChanged = true;
        uses.push({ importer: info, request, mock });
        const real = hasUncalledFactory(mock) ? undefined : behind(mock, request);
        if (real && mayBeCopied(real.target)) dependencies.push(real);
      } else if (target && mayBeCopied(target)) {
        dependencies.push(infoOf(target, via));
      }
    }
    return { isChanged, dependencies };
  }

  const leadsToChange = createGraph(visit, enteredPackage);

  function explore(): void {
    // A walk of the whole graph sets the stubs aside once, and not for each question to the host.
    if (seeksOnlyCycles) leadsToChange(root);
    else unstubbed(() => leadsToChange(root));
  }

  function isCopied(info: ModuleInfo): boolean {
    if (info === root) return true;
    return !info.isMockedByHost && mayBeCopied(info.target) && leadsToChange(info);
  }

  return {
    everywhere,
    uses,
    globalsUsedBelow,
    isMetaUsedBelow: () => isMetaUsedBelow,
    mockedByHost,
    explore,
    mockFor,
    behind,
    mayBeCopied,
    isCopied,
  };
}
