// How far one load reaches: which mock answers each import, and which modules are copied.
import { dirname, relative } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { warn } from '../../config/log';
import { isOwnFile } from '../../config/own-files';
import { isPath } from '../../config/paths';
import { unstubbed } from '../../isolation';
import { keys } from '../../runtime/intrinsics';
import { opaqueModule } from '../../warnings';
import type { CopyHost } from '../host';
import { instanceKey, type ModuleInfo, type Request, type Target, type Via } from '../modules';
import type { LoadOptions } from '../types';
import { hasUncalledFactory, type MockEntry } from './entries';
import { usedAsGlobals } from './globals';
import { createGraph, type Visit } from './graph';
import { tryToInspect } from './inspect';
import { requestsOf } from './requests';
import { targetBehind } from './target-behind';

/** An import in a copy that a mock answers. */
export interface MockUse {
  importer: ModuleInfo;
  request: Request;
  mock: MockEntry;
}

interface ReachInput {
  host: CopyHost;
  root: ModuleInfo;
  /** The load's own, which reach below the root only with `deep`. */
  mocks: MockEntry[];
  /** Those of `mock()`, which reach any depth. */
  everywhere: MockEntry[];
  options: LoadOptions;
}

export interface Reach {
  /** Those that the texts show. The list grows as more of the graph is explored. */
  uses: MockUse[];
  globalsUsedBelow: Set<string>;
  /** It gives the same object for one instance, however that is asked for. */
  infoOf(target: Target, via: Via): ModuleInfo;
  mockFor(importer: ModuleInfo, request: Request): MockEntry | undefined;
  /** The module that has to run for a mock, if any does. */
  behind(mock: MockEntry, request: Request): ModuleInfo | undefined;
  /** False rules a module out before anything is read of it. */
  mayBeCopied(target: Target): boolean;
  isCopied(info: ModuleInfo): boolean;
}

/** A `data:` URL can be as long as a module. */
const SHOWN_URL_LENGTH = 60;

function createInspector(host: CopyHost, root: ModuleInfo, fresh: boolean): Reach['infoOf'] {
  const byInstance = new Map([[instanceKey(root), root]]);
  const byUrl = { import: new Map<string, ModuleInfo>(), require: new Map<string, ModuleInfo>() };

  return (target, via) => {
    const known = byUrl[via].get(target.url);
    if (known) return known;

    const inspected = tryToInspect(host, target, via, { fresh });
    const info = byInstance.get(instanceKey(inspected)) ?? inspected;
    byInstance.set(instanceKey(info), info);
    byUrl[via].set(target.url, info);
    return info;
  };
}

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

export function createReach({ host, root, mocks, everywhere, options }: ReachInput): Reach {
  const { deep = false, fresh = false } = options;
  const deepGlobals = deep ? keys(options.globals ?? {}) : [];
  const hasDeepMocks = everywhere.length > 0 || (deep && mocks.length > 0);
  const changesBelow = hasDeepMocks || deepGlobals.length > 0;

  const uses: MockUse[] = [];
  const globalsUsedBelow = new Set<string>();
  /** The target of a redirect may wrap the module that it stands for, and so gets the real one. */
  const redirects = new Map<ModuleInfo, MockEntry>();
  const infoOf = createInspector(host, root, changesBelow || fresh);
  const home = dirname(root.target.id);

  /** If the root itself lies in a package, that package counts as the project. */
  function isProjectFile({ id }: Target): boolean {
    const isInstalled = isInNodeModules(id) && isInNodeModules(relative(home, id));
    return isPath(id) && !isOwnFile(id) && !isInstalled;
  }

  /** Unless mocks go down, only a way back to the root makes a copy, and packages have none. */
  function mayBeCopied(target: Target): boolean {
    return changesBelow ? !isOwnFile(target.id) : isProjectFile(target);
  }

  function mockFor(importer: ModuleInfo, request: Request): MockEntry | undefined {
    const answers = (mock: MockEntry): boolean =>
      redirects.get(importer) !== mock && mock.key.matches(request);
    const own = deep || importer === root ? mocks.find(answers) : undefined;
    return own ?? everywhere.find(answers);
  }

  function behind(mock: MockEntry, request: Request): ModuleInfo | undefined {
    const target = targetBehind(mock, request);
    if (!target) return undefined;

    const info = infoOf(target, request.via);
    if (target !== request.target) redirects.set(info, mock);
    return info;
  }

  /** Whether a module is copied for its own sake, even if no mock answers an import of it. */
  function isChangedItself(info: ModuleInfo): boolean {
    if (info === root) return true;

    const globals = info.outline() ? usedAsGlobals(info, deepGlobals) : [];
    for (const name of globals) globalsUsedBelow.add(name);
    if (globals.length > 0) return true;

    if (!isProjectFile(info.target)) {
      // Only a load that changes what lies below comes here. A package keeps its one instance.
      warnIfOpaque(info);
      return false;
    }
    if (fresh && info.kind !== 'other') return true;
    // A project file that hides its imports is copied in case one of them is mocked.
    return changesBelow && hidesImports(info);
  }

  function visit(info: ModuleInfo): Visit {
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

  const leadsToChange = createGraph(visit);
  // A walk of the whole graph sets the stubs aside once, and not for each question to the host.
  if (changesBelow || fresh) unstubbed(() => leadsToChange(root));
  else leadsToChange(root);

  function isCopied(info: ModuleInfo): boolean {
    return info === root || (mayBeCopied(info.target) && leadsToChange(info));
  }

  return { uses, globalsUsedBelow, infoOf, mockFor, behind, mayBeCopied, isCopied };
}
