// One call of `load`: what each dependency of each copy leads to, and whether all was used.
import { debug, warn } from '../../config/log';
import { badOption, declaredGlobal, duplicateKey, unmocked, unusedMock } from '../../errors';
import type { Via } from '../../node/lookup/resolve';
import { isPath } from '../../node/paths';
import { WRAPPER_PARAMETERS } from '../../protocol';
import { entries, keys } from '../../runtime/intrinsics';
import { unusedGlobal, unusedMeta } from '../../warnings';
import type { LoadOptions } from '../types';
import { assertResolves, createEntry, mayBeAbsent, type MockEntry } from './entries';
import { usedAsGlobals } from './globals';
import { createKey, type Request } from './keys';
import type { ModuleInfo } from './module-info';
import { createReach, type Foreseen } from './reach';
import { checkReplaced } from './replacements';

/** With neither `mock` nor `copy`, the request gets the shared module. */
export interface Route {
  request: Request;
  mock?: MockEntry;
  copy?: ModuleInfo;
}

/** A real module that a mock needs. */
export interface Real {
  info: ModuleInfo;
  isCopied: boolean;
}

export interface Plan {
  root: ModuleInfo;
  test: string;
  options: LoadOptions;
  foreseen: Foreseen[];
  mocks: MockEntry[];
  /** Nothing but a way back to the root makes another module a copy. */
  copiesOnlyCycles: boolean;
  route(importer: ModuleInfo, request: Request): Route;
  /** What must run for a mock that has been made. */
  behind(mock: MockEntry, request: Request): Real | undefined;
  realOf(request: Request): Real | undefined;
  /** Throws for a mock that nothing has used, and that nothing can use later. */
  assertAllUsed(): void;
}

function createEntries(
  owner: string,
  test: string,
  { mocks = {}, deep }: LoadOptions,
  via: Via,
): MockEntry[] {
  const made = entries(mocks).map(([key, given]) => createEntry(key, given, owner, test, via));
  for (const entry of made) {
    const { key } = entry;
    // Deep down there may be a package that the root cannot see.
    if (!mayBeAbsent(entry) && !(deep && key.isPackage)) assertResolves(key, test, via);
    const first = made.find((each) => each.key.target?.id === key.target?.id)!.key;
    if (key.target && first !== key) throw duplicateKey(first.text, key.text, owner);
  }
  // An exact key is more particular than a glob.
  return made.sort((a, b) => Number(Boolean(a.key.glob)) - Number(Boolean(b.key.glob)));
}

function checkRoot(root: ModuleInfo, { globals = {}, deep, meta }: LoadOptions): void {
  const declared = keys(globals).find((name) => root.outline()?.declared.includes(name));
  if (declared !== undefined && !deep) throw declaredGlobal(declared, root.target.id);
  if (meta && root.kind !== 'module') {
    throw badOption(
      'meta',
      'the options of a copy',
      `${root.target.id} runs as CommonJS, which has no import.meta`,
      'an object, for an ES module',
    );
  }
}

export function createPlan(
  root: ModuleInfo,
  test: string,
  options: LoadOptions,
  everywhere: MockEntry[],
): Plan {
  const { deep = false, fresh, strict, allowUnused } = options;
  const owner = root.target.id;
  const ownVia: Via = root.kind === 'module' ? 'import' : 'require';
  const mocks = createEntries(owner, test, options, ownVia);
  const allowed = (options.allow ?? []).map((text) => createKey(text, owner, ownVia));
  for (const key of allowed) if (isPath(key.text)) assertResolves(key, test, ownVia);
  checkRoot(root, options);
  checkReplaced(root);

  const reach = createReach(root, mocks, everywhere, options);
  const isForeseen = (mock: MockEntry): boolean =>
    reach.foreseen.some((each) => each.mock === mock);
  for (const mock of mocks) {
    if (!mayBeAbsent(mock) && !isForeseen(mock)) assertResolves(mock.key, test, ownVia);
  }
  /** The code under test. What a mock stands on is not. */
  const underTest = new Set([root]);
  let isOpenEnded = root.outline()?.computed ?? true;

  const asReal = (info: ModuleInfo | undefined): Real | undefined =>
    info && { info, isCopied: reach.isCopied(info) };
  const realOf = ({ target, via }: Request): Real | undefined =>
    asReal(target && reach.infoOf(target, via));

  function route(importer: ModuleInfo, request: Request): Route {
    const mock = reach.mockFor(importer, request);
    if (mock) {
      mock.used = true;
      debug(`mock '${mock.key.text}' matched '${request.specifier}' in ${request.importer}`);
      return { request, mock };
    }
    const isItself = request.target?.id === importer.target.id;
    if (
      strict &&
      underTest.has(importer) &&
      !isItself &&
      !allowed.some((key) => key.matches(request))
    ) {
      throw unmocked(request.specifier, request.importer);
    }
    const { target, via } = request;
    const copy = target && reach.mayBeCopied(target) ? reach.infoOf(target, via) : undefined;
    if (!copy || !reach.isCopied(copy)) return { request };
    if (deep && underTest.has(importer)) underTest.add(copy);
    isOpenEnded ||= deep && Boolean(copy.outline()?.computed);
    return { request, copy };
  }

  function assertAllUsed(): void {
    if (allowUnused) return;
    const globals = keys(options.globals ?? {}).filter(
      (name) => !WRAPPER_PARAMETERS.includes(name),
    );
    const used = [...usedAsGlobals(root, globals), ...reach.usedGlobals];
    for (const name of globals) if (!used.includes(name)) warn(unusedGlobal(name, owner));
    if (options.meta && root.outline()?.importMetas.length === 0) warn(unusedMeta(owner));
    const unused = mocks.find((mock) => !mock.used && !isForeseen(mock));
    // A computed specifier could still name any module.
    if (unused && !isOpenEnded) throw unusedMock(unused.key.text, owner, deep);
  }

  return {
    root,
    test,
    options,
    foreseen: reach.foreseen,
    mocks,
    copiesOnlyCycles: !deep && !fresh && everywhere.length === 0,
    route,
    behind: (mock, request) => asReal(reach.behind(mock, request)),
    realOf,
    assertAllUsed,
  };
}
