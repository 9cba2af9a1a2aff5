// The plan of one load: what each dependency of each copy leads to, and whether all was used.
import { warn } from '../../config/log';
import { isPath } from '../../config/paths';
import { duplicateKey, unmocked, unusedMock } from '../../errors';
import { entries, keys } from '../../runtime/intrinsics';
import { unusedGlobal, unusedMeta } from '../../warnings';
import type { CopyHost } from '../host';
import type { ModuleInfo, Real, Request, Via } from '../modules';
import type { LoadOptions } from '../types';
import { assertResolves, createEntry, mayBeAbsent, noteUse, type MockEntry } from './entries';
import { unusedGlobals } from './globals';
import { createKey, type Key } from './keys';
import { createReach, type MockUse } from './reach';
import { checkRoot } from './root-checks';

export interface PlanInput {
  host: CopyHost;
  root: ModuleInfo;
  test: string;
  options: LoadOptions;
  /** The mocks of `mock()` that are in force. */
  everywhere: MockEntry[];
}

export interface Plan extends Omit<PlanInput, 'everywhere'> {
  /** The load's own. */
  mocks: MockEntry[];
  uses: MockUse[];
  /** Nothing but a way back to the root makes another module a copy. */
  copiesOnlyCycles: boolean;
  /** The mock that answers a request, which then counts as used. */
  takeMock(importer: ModuleInfo, request: Request): MockEntry | undefined;
  /** For a request that no mock answers: the module to copy, or nothing for the shared one. */
  copyFor(importer: ModuleInfo, request: Request): ModuleInfo | undefined;
  /** What must run for a mock, once its factory has been called. */
  behind(mock: MockEntry, request: Request): Real | undefined;
  realOf(request: Request): Real | undefined;
  /** Throws for a mock that nothing has used, and that nothing can use later. */
  assertAllUsed(): void;
}

const viaOf = ({ kind }: ModuleInfo): Via => (kind === 'module' ? 'import' : 'require');

function assertIsFirstForItsModule(key: Key, mocks: MockEntry[]): void {
  if (!key.target) return;
  const first = mocks.find((mock) => mock.key.target?.id === key.target?.id);
  if (first && first.key !== key) throw duplicateKey(first.key.text, key.text, key.owner);
}

function createMocks({ host, root, test, options }: PlanInput): MockEntry[] {
  const origin = { host, owner: root.target.id, test, via: viaOf(root) };
  const mocks = entries(options.mocks ?? {}).map(([key, given]) => createEntry(key, given, origin));

  for (const mock of mocks) {
    // Deep down there may be a package that the root cannot see.
    const mayResolveBelow = options.deep && mock.key.isPackage;
    if (!mayBeAbsent(mock) && !mayResolveBelow) assertResolves(host, mock.key, test, origin.via);
    assertIsFirstForItsModule(mock.key, mocks);
  }

  // An exact key is more particular than a glob, so it is tried first.
  return [...mocks.filter(({ key }) => !key.glob), ...mocks.filter(({ key }) => key.glob)];
}

function createAllowedKeys({ host, root, test, options }: PlanInput): Key[] {
  const via = viaOf(root);
  const allowed = (options.allow ?? []).map((text) => createKey(host, text, root.target.id, via));
  for (const key of allowed) {
    if (isPath(key.text)) assertResolves(host, key, test, via);
  }
  return allowed;
}

export function createPlan(input: PlanInput): Plan {
  const { host, root, test, options, everywhere } = input;
  const { deep = false } = options;
  const mocks = createMocks(input);
  const allowed = createAllowedKeys(input);
  checkRoot(root, options);

  const reach = createReach({ host, root, mocks, everywhere, options });
  const isNamedInText = (mock: MockEntry): boolean => reach.uses.some((use) => use.mock === mock);
  for (const mock of mocks) {
    const mustResolve = !mayBeAbsent(mock) && !isNamedInText(mock);
    if (mustResolve) assertResolves(host, mock.key, test, viaOf(root));
  }

  /** The code that `strict` applies to. What a mock stands on is no part of it. */
  const underTest = new Set([root]);
  /** A computed specifier could still name any module, long after the load. */
  let mayUseAnyMock = root.outline()?.computed ?? true;

  function takeMock(importer: ModuleInfo, request: Request): MockEntry | undefined {
    const mock = reach.mockFor(importer, request);
    if (mock) noteUse(mock, request);
    return mock;
  }

  function isForbidden(importer: ModuleInfo, request: Request): boolean {
    if (!options.strict || !underTest.has(importer)) return false;
    const isItself = request.target?.id === importer.target.id;
    return !isItself && !allowed.some((key) => key.matches(request));
  }

  function copyFor(importer: ModuleInfo, request: Request): ModuleInfo | undefined {
    if (isForbidden(importer, request)) throw unmocked(request.specifier, request.importer);

    const { target, via } = request;
    if (!target || !reach.mayBeCopied(target)) return undefined;
    const info = reach.infoOf(target, via);
    if (!reach.isCopied(info)) return undefined;

    if (deep && underTest.has(importer)) underTest.add(info);
    if (deep && info.outline()?.computed) mayUseAnyMock = true;
    return info;
  }

  const asReal = (info: ModuleInfo): Real => ({ info, isCopied: reach.isCopied(info) });

  function behind(mock: MockEntry, request: Request): Real | undefined {
    const info = reach.behind(mock, request);
    return info && asReal(info);
  }

  function assertAllUsed(): void {
    if (options.allowUnused) return;
    const owner = root.target.id;

    for (const name of unusedGlobals(root, keys(options.globals ?? {}))) {
      if (!reach.globalsUsedBelow.has(name)) warn(unusedGlobal(name, owner));
    }
    if (options.meta && root.outline()?.importMetas.length === 0) warn(unusedMeta(owner));

    const unused = mocks.find((mock) => !mock.used && !isNamedInText(mock));
    if (unused && !mayUseAnyMock) throw unusedMock(unused.key.text, owner, deep);
  }

  return {
    host,
    root,
    test,
    options,
    mocks,
    uses: reach.uses,
    copiesOnlyCycles: !deep && !options.fresh && everywhere.length === 0,
    takeMock,
    copyFor,
    behind,
    realOf: ({ target, via }) => target && asReal(reach.infoOf(target, via)),
    assertAllUsed,
  };
}
