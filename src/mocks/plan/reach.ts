// How far one load reaches: which mock answers each import, and which modules are copied.
import { dirname, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInNodeModules } from '../../config/files';
import { warn } from '../../config/log';
import { isOwnFile } from '../../config/own-files';
import type { Target, Via } from '../../node/lookup/resolve';
import { NodeModule } from '../../node/node-module';
import { isPath } from '../../node/paths';
import { unstubbed } from '../../pipeline/isolation';
import { keys } from '../../runtime/intrinsics';
import { opaqueModule } from '../../warnings';
import type { LoadOptions } from '../types';
import { isUnmade, targetBehind, type MockEntry } from './entries';
import { usedAsGlobals } from './globals';
import { createGraph, type Visit } from './graph';
import { requestOf, type Request } from './keys';
import { edgesOf, instanceKey, tryModuleInfo, type ModuleInfo } from './module-info';

/** An import in the text of a copy that a mock answers. */
export interface Foreseen {
  importer: ModuleInfo;
  request: Request;
  mock: MockEntry;
}

export interface Reach {
  foreseen: Foreseen[];
  usedGlobals: Set<string>;
  infoOf(target: Target, via: Via): ModuleInfo;
  mockFor(importer: ModuleInfo, request: Request): MockEntry | undefined;
  /** The module that has to run for a mock, if any does. */
  behind(mock: MockEntry, request: Request): ModuleInfo | undefined;
  /** False rules a module out before anything is read of it. */
  mayBeCopied(target: Target): boolean;
  isCopied(info: ModuleInfo): boolean;
}

/** What a module's text names and, once it has run, what it required by a computed name. */
function requestsOf(info: ModuleInfo): Request[] {
  const importer = info.target.id;
  const named = edgesOf(info).map(({ specifier, via, attributes }) =>
    requestOf(specifier, importer, via, attributes),
  );
  const children = info.outline()?.computed ? (NodeModule._cache[importer]?.children ?? []) : [];
  return named.concat(
    children.map(({ filename: id }) => ({
      specifier: id,
      via: 'require',
      importer,
      target: { id, url: pathToFileURL(id).href },
    })),
  );
}

/** `mocks` are the load's own, and `everywhere` those of `mock()`, which reach any depth. */
export function createReach(
  root: ModuleInfo,
  mocks: MockEntry[],
  everywhere: MockEntry[],
  { deep, fresh, globals = {} }: LoadOptions,
): Reach {
  const foreseen: Foreseen[] = [];
  const usedGlobals = new Set<string>();
  const infos = new Map([[instanceKey(root), root]]);
  const infosByUrl = {
    import: new Map<string, ModuleInfo>(),
    require: new Map<string, ModuleInfo>(),
  };
  /** The target of a redirect may wrap the module that it stands for, and so gets the real one. */
  const redirected = new Map<ModuleInfo, MockEntry>();
  const deepGlobals = deep ? keys(globals) : [];
  const changesBelow =
    everywhere.length > 0 || deepGlobals.length > 0 || Boolean(deep && mocks.length > 0);
  const home = dirname(root.target.id);

  const isProjectFile = ({ id }: Target): boolean =>
    isPath(id) && !isOwnFile(id) && !(isInNodeModules(id) && isInNodeModules(relative(home, id)));

  function infoOf(target: Target, via: Via): ModuleInfo {
    const known = infosByUrl[via];
    if (!known.has(target.url)) {
      const info = tryModuleInfo(target, via, changesBelow || fresh);
      if (!infos.has(instanceKey(info))) infos.set(instanceKey(info), info);
      known.set(target.url, infos.get(instanceKey(info))!);
    }
    return known.get(target.url)!;
  }

  function mockFor(importer: ModuleInfo, request: Request): MockEntry | undefined {
    const answers = (mock: MockEntry): boolean =>
      redirected.get(importer) !== mock && mock.key.matches(request);
    return (
      (deep || importer === root ? mocks.find(answers) : undefined) ?? everywhere.find(answers)
    );
  }

  function behind(mock: MockEntry, request: Request): ModuleInfo | undefined {
    const target = targetBehind(mock, request);
    const info = target && infoOf(target, request.via);
    if (info && target !== request.target) redirected.set(info, mock);
    return info;
  }

  /** A project file that hides its imports is copied in case. A package keeps its one instance. */
  function mayHideMocks(info: ModuleInfo): boolean {
    const { kind, target, skipped } = info;
    const isCode = kind === 'module' || kind === 'commonjs';
    if (isProjectFile(target)) return isCode && (info.outline()?.computed ?? !info.isData?.());
    if (kind === 'module' && !info.outline()) {
      warn(opaqueModule(target.id, 'the parser could not read it'));
    }
    if (kind === 'other' && !skipped && !isPath(target.id)) {
      warn(opaqueModule(target.id.slice(0, 60), 'it is not a file'));
    }
    return false;
  }

  function visit(info: ModuleInfo): Visit {
    const isCopyable = info.kind !== 'builtin' && info.kind !== 'other';
    const used = info.outline() && info !== root ? usedAsGlobals(info, deepGlobals) : [];
    used.forEach((name) => usedGlobals.add(name));
    let isChanged =
      info === root ||
      used.length > 0 ||
      Boolean(fresh && isCopyable && isProjectFile(info.target)) ||
      (changesBelow && mayHideMocks(info));
    const dependencies: ModuleInfo[] = [];
    for (const request of requestsOf(info)) {
      const mock = mockFor(info, request);
      if (mock) {
        isChanged = true;
        foreseen.push({ importer: info, request, mock });
        const real = isUnmade(mock) ? undefined : behind(mock, request);
        if (real && mayBeCopied(real.target)) dependencies.push(real);
      } else if (request.target && mayBeCopied(request.target)) {
        dependencies.push(infoOf(request.target, request.via));
      }
    }
    return { isChanged, dependencies };
  }

  /** Unless mocks go down, only a way back to the root makes a copy, and packages have none. */
  const mayBeCopied = (target: Target): boolean =>
    changesBelow ? !isOwnFile(target.id) : isProjectFile(target);

  const leadsToChange = createGraph(visit);
  // A walk of the whole graph sets the stubs aside once, and not for each question to the hooks.
  if (changesBelow || fresh) unstubbed(() => leadsToChange(root));
  else leadsToChange(root);
  const isCopied = (info: ModuleInfo): boolean =>
    info === root || (mayBeCopied(info.target) && leadsToChange(info));
  return { foreseen, usedGlobals, infoOf, mockFor, behind, mayBeCopied, isCopied };
}
