// One call of `load`: what each dependency of each copy leads to, and whether all was used.
import { debug, warn } from '../../config/log';
import { declaredGlobal, duplicateKey, unmocked, unusedMock } from '../../errors';
import type { Via } from '../../node/lookup/resolve';
import { entries, keys } from '../../runtime/intrinsics';
import { unusedGlobal } from '../../warnings';
import type { MockEntry } from '../doubles';
import { assertResolves, createEntry } from './entries';
import { activeMockFor } from '../everywhere';
import { mentionedBy, usedAsGlobals } from './globals';
import { createGraph } from './graph';
import { createKey, requestOf, type Request } from './keys';
import type { LoadOptions } from '../types';
import { edgesOf, tryModuleInfo, type ModuleInfo } from './module-info';

/** With neither `mock` nor `copy`, the request gets the shared module. */
export interface Route {
  request: Request;
  mock?: MockEntry;
  copy?: ModuleInfo;
}

export interface Plan {
  root: ModuleInfo;
  test: string;
  options: LoadOptions;
  /** The requests in the text of the copies that a mock answers. */
  foreseen: Required<Omit<Route, 'copy'>>[];
  mocks: MockEntry[];
  route(importer: ModuleInfo, specifier: string, via: Via): Route;
  /** Throws for a mock that nothing has used, and that nothing can use later. */
  assertAllUsed(): void;
}

function createEntries(root: ModuleInfo, test: string, mocks: object, via: Via): MockEntry[] {
  const owner = root.target.id;
  const made = entries(mocks).map(([key, given]) => createEntry(key, given, owner, test, via));
  for (const { key } of made) {
    const first = made.find((each) => each.key.target?.id === key.target?.id)!.key;
    if (key.target && first !== key) throw duplicateKey(first.text, key.text, owner);
  }
  // An exact key is more particular than a glob.
  return made.sort((a, b) => Number(a.key.isGlob) - Number(b.key.isGlob));
}

export function createPlan(root: ModuleInfo, test: string, options: LoadOptions): Plan {
  const { deep = false, strict, allowUnused } = options;
  const owner = root.target.id;
  const ownVia: Via = root.kind === 'module' ? 'import' : 'require';
  const mocks = createEntries(root, test, options.mocks ?? {}, ownVia);
  const allowed = (options.allow ?? []).map((text) => createKey(text, owner, ownVia));
  for (const key of allowed) if (/^[./]/.test(key.text)) assertResolves(key, owner, test, ownVia);

  const globals = keys(options.globals ?? {});
  const unusedGlobals = new Set(globals);
  const declared = deep
    ? undefined
    : globals.find((name) => root.outline()?.declared.includes(name));
  if (declared !== undefined) throw declaredGlobal(declared, owner);
  if (globals.length > 0) mentionedBy(root, globals).forEach((name) => unusedGlobals.delete(name));

  const mockFor = (request: Request): MockEntry | undefined =>
    mocks.find(({ key }) => key.matches(request)) ?? activeMockFor(request);
  const foreseen: Plan['foreseen'] = [];
  const foresee = (request: Request): boolean => {
    const mock = mockFor(request);
    if (mock) foreseen.push({ request, mock });
    return mock !== undefined;
  };
  let isOpenEnded = false;
  const graph = createGraph({
    isMocked: foresee,
    usesGlobals(info) {
      const used = usedAsGlobals(info, globals);
      used.forEach((name) => unusedGlobals.delete(name));
      return used.length > 0;
    },
  });
  if (deep) graph.leadsToMock(root);
  else if (mocks.length > 0) {
    for (const { specifier, via } of edgesOf(root)) foresee(requestOf(specifier, owner, via));
  }

  function route(importer: ModuleInfo, specifier: string, via: Via): Route {
    const request = requestOf(specifier, importer.target.id, via);
    const { target } = request;
    const mock = mockFor(request);
    if (mock) {
      mock.used = true;
      debug(`mock '${mock.key.text}' matched '${specifier}' in ${request.importer}`);
      return { request, mock };
    }
    if (target?.id === importer.target.id) return { request, copy: importer };
    if (strict && !allowed.some((key) => key.matches(request))) {
      throw unmocked(specifier, request.importer);
    }
    if (!deep || !target) return { request };
    const info = target.id === owner ? root : tryModuleInfo(target, via);
    if (!graph.leadsToMock(info)) return { request };
    isOpenEnded ||= Boolean(info.outline()?.computed);
    return { request, copy: info };
  }

  function assertAllUsed(): void {
    if (allowUnused) return;
    for (const name of unusedGlobals) warn(unusedGlobal(name, owner));
    const unused = mocks.find((mock) => !mock.used && !foreseen.some((each) => each.mock === mock));
    // A computed specifier could still name any module.
    if (unused && !isOpenEnded && root.outline()?.computed === false) {
      throw unusedMock(unused.key.text, owner, deep);
    }
  }

  return { root, test, options, foreseen, mocks, route, assertAllUsed };
}
