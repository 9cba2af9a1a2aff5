// The plan of one load: what each dependency of each copy leads to, and whether all was used.
import { warn } from '../../config/log';
import { isPath } from '../../config/paths';
import { duplicateKey, unmocked, unusedMock } from '../../errors';
import { keys } from '../../runtime/intrinsics';
import { unusedGlobal, unusedMeta } from '../../warnings';
import type { Steps } from '../../pipeline/steps';
import { rehearsed, type ModuleHost } from '../host';
import { viaOfKind, type ModuleInfo, type Real, type Request, type Via } from '../modules';
import type { LoadOptions } from '../types';
import { checkHostMocks, type DeepFakes } from './behind-host-mocks';
import { depthOf, type Depth } from './depth';
import { assertResolves, createEntry, mayBeAbsent, noteUse, type MockEntry } from './entries';
import { unusedGlobals } from './globals';
import { createInspector, type Inspector } from './inspect';
import { createKey, isSameModule, type Key, type Owner } from './keys';
import { readAheadForMock } from './look-ahead';
import { warnOfWritesLeftBehind } from './lost-fakes';
import { createReach, type MockUse, type Reach } from './reach';
import { checkRoot } from './root-checks';

export interface PlanInput {
  host: ModuleHost;
  root: ModuleInfo;
  test: string;
  options: LoadOptions;
  /** The mocks of `mock()` that are in force. It gives another list after each change. */
  activeMocks(): MockEntry[];
  /** False for `loadSync`, whose host may only have guessed where an `import()` leads. */
  canAwait: boolean;
}

export interface Plan extends Omit<PlanInput, 'activeMocks' | 'canAwait'> {
  /** The load's own. */
  mocks: MockEntry[];
  depth: Depth;
  uses(): MockUse[];
  /** Nothing but a way back to the root makes another module a copy. */
  copiesOnlyCycles: boolean;
  /** The mock that answers a request, which then counts as used. */
  takeMock(importer: ModuleInfo, request: Request): MockEntry | undefined;
  /** For a request that no mock answers: the module to copy, or nothing for the shared one. */
  copyFor(importer: ModuleInfo, request: Request): ModuleInfo | undefined;
  /** What must run for a mock, once its factory has been called. */
  behind(mock: MockEntry, request: Request): Real | undefined;
  realOf(request: Request): Real | undefined;
  /** For an import that the plan has not seen, as one that is computed or whose `lazy` mock is made by now. */
  lookAhead(importer: ModuleInfo, specifier: string): Steps<void>;
  /** Whether the plan has seen this `import()`, with the mocks that are in force now. */
  hasForeseen(importer: ModuleInfo, specifier: string): boolean;
  /** Throws if a mock of the host's own has run a real module that does without a deep fake. */
  checkHostMocks(via: Via): Steps<void>;
  /** Throws for a mock that nothing has used, and that nothing can use later. */
  assertAllUsed(): void;
}

function assertIsFirstForItsModule(key: Key, mocks: MockEntry[]): void {
  if (!key.target) return;
  const first = mocks.find((mock) => isSameModule(mock.key, key));
  if (first && first.key !== key) throw duplicateKey(first.key.text, key.text, key.owner);
}

const ownerOf = (root: ModuleInfo): Owner => ({
  owner: root.target.id,
  via: viaOfKind(root),
  rewritten: root.outline()?.rewritten,
});

function createMocks({ host, root, test, options }: PlanInput, depth: Depth): MockEntry[] {
  const origin = { ...ownerOf(root), host, test };
  const given = (options.mocks ?? {}) as Record<string, unknown>;
  const mocks = keys(given).map((text) => createEntry(text, given[text], origin));

  for (const mock of mocks) {
    // Deep down there may be a package that the root cannot see.
    const mayResolveBelow = depth.mocks.includes(mock.key.text) && mock.key.isPackage;
    if (!mayBeAbsent(mock) && !mayResolveBelow) assertResolves(host, mock.key, test, origin.via);
    assertIsFirstForItsModule(mock.key, mocks);
  }

  // An exact key is more particular than a glob, so it is tried first.
  return [...mocks.filter(({ key }) => !key.glob), ...mocks.filter(({ key }) => key.glob)];
}

function createAllowedKeys({ host, root, test, options }: PlanInput): Key[] {
  const via = viaOfKind(root);
  const allowed = (options.allow ?? []).map((text) => createKey(host, text, ownerOf(root)));
  for (const key of allowed) {
    if (isPath(key.text)) assertResolves(host, key, test, via);
  }
  return allowed;
}

export function createPlan(input: PlanInput): Plan {
  const { host, root, test, options, activeMocks } = input;
  const { deep = false, fresh = false } = options;
  const depth = depthOf(options);
  const mocks = createMocks(input, depth);
  const allowed = createAllowedKeys(input);
  checkRoot(root, options, depth);

  const goesBelow = Boolean(deep) || fresh || activeMocks().length > 0;
  const infoOf = createInspector(host, root, { fresh: goesBelow });
  const startReach = (inspector: Inspector): Reach =>
    createReach({ host, root, mocks, everywhere: activeMocks(), depth, fresh, infoOf: inspector });

  function explored(reach: Reach): Reach {
    reach.explore();
    if (host.rehearse) for (const use of reach.uses) readAheadForMock(host, reach, use);
    return reach;
  }
  let lastReach = explored(startReach(infoOf));
  const isOutdated = (): boolean => lastReach.everywhere !== activeMocks();

  /** A copy may import long after the load, and then gets the mocks of `mock()` that hold by then. */
  function reach(): Reach {
    if (isOutdated()) lastReach = explored(startReach(infoOf));
    return lastReach;
  }

  /** It has a reach and an inspector of its own, since those keep what a rehearsal tells them. */
  function tryImport(importer: ModuleInfo, specifier: string): void {
    const inspector = createInspector(host, root, {});
    const trial = isOutdated() ? explored(startReach(inspector)) : startReach(inspector);
    const { target } = host.resolve(specifier, importer.target.id, 'import');
    const request: Request = { specifier, via: 'import', importer: importer.target.id, target };

    const mock = trial.mockFor(importer, request);
    if (mock) readAheadForMock(host, trial, { mock, request });
    else if (target && trial.mayBeCopied(target)) trial.isCopied(inspector(target, 'import'));
    for (const use of trial.uses) readAheadForMock(host, trial, use);
  }

  const deepFakes: DeepFakes = {
    host,
    root,
    mocks: mocks.filter(({ key }) => depth.mocks.includes(key.text)),
    globals: depth.globals,
    harmless: new Map(),
  };

  const isNamedInText = (mock: MockEntry): boolean => reach().uses.some((use) => use.mock === mock);
  for (const mock of mocks) {
    const mustResolve = !mayBeAbsent(mock) && !isNamedInText(mock);
    if (mustResolve) assertResolves(host, mock.key, test, viaOfKind(root));
  }

  /** The code that `strict` applies to. What a mock stands on is no part of it. */
  const underTest = new Set([root]);
  /** A computed specifier could still name any module, long after the load. */
  let mayUseAnyMock = root.outline()?.computed ?? true;

  function takeMock(importer: ModuleInfo, request: Request): MockEntry | undefined {
    const mock = reach().mockFor(importer, request);
    if (!mock) return undefined;
    noteUse(mock, request);
    mock.reachedCopy = true;
    return mock;
  }

  function isCopied(info: ModuleInfo): boolean {
    const isCopy = reach().isCopied(info);
    if (isCopy && info !== root) warnOfWritesLeftBehind(info);
    return isCopy;
  }

  function isForbidden(importer: ModuleInfo, request: Request): boolean {
    if (!options.strict || !underTest.has(importer)) return false;
    const isItself = request.target?.id === importer.target.id;
    return !isItself && !allowed.some((key) => key.matches(request));
  }

  function copyFor(importer: ModuleInfo, request: Request): ModuleInfo | undefined {
    if (isForbidden(importer, request)) throw unmocked(request.specifier, request.importer);

    const { target, via } = request;
    if (!target || !reach().mayBeCopied(target)) return undefined;
    const info = infoOf(target, via);
    if (!isCopied(info)) return undefined;

    if (deep && underTest.has(importer)) underTest.add(info);
    if (deep && info.outline()?.computed) mayUseAnyMock = true;
    return info;
  }

  const asReal = (info: ModuleInfo): Real => ({ info, isCopied: isCopied(info) });

  function behind(mock: MockEntry, request: Request): Real | undefined {
    const info = reach().behind(mock, request);
    return info && asReal(info);
  }

  function assertAllUsed(): void {
    if (options.allowUnused) return;
    const owner = root.target.id;

    for (const name of unusedGlobals(root, keys(options.globals ?? {}))) {
      if (!reach().globalsUsedBelow.has(name)) warn(unusedGlobal(name, owner));
    }
    const isMetaUnused = root.outline()?.importMetas.length === 0 && !reach().isMetaUsedBelow();
    if (options.meta && isMetaUnused) warn(unusedMeta(owner));

    const unused = mocks.find((mock) => !mock.used && !isNamedInText(mock));
    if (!unused || mayUseAnyMock) return;
    throw unusedMock(unused.key.text, owner, depth.mocks.includes(unused.key.text));
  }

  return {
    host,
    root,
    test,
    options,
    mocks,
    depth,
    uses: () => reach().uses,
    copiesOnlyCycles: !goesBelow,
    takeMock,
    copyFor,
    behind,
    realOf: ({ target, via }) => target && asReal(infoOf(target, via)),
    assertAllUsed,
    lookAhead: (importer, specifier) =>
      rehearsed(host, () => host.rehearse && tryImport(importer, specifier), { canAwait: true }),
    hasForeseen: (importer, specifier) =>
      input.canAwait &&
      !isOutdated() &&
      Boolean(importer.outline()?.dynamicImports.includes(specifier)),
    checkHostMocks: (via) => checkHostMocks(deepFakes, lastReach.mockedByHost, via),
  };
}
