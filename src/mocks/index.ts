import { badArgument, cannotCopy, unresolvedModule } from '../errors';
import { awaitHooks } from '../node/channel/client';
import {
  isFailure,
  resolveEitherWay,
  resolveVia,
  viaOf,
  type Target,
} from '../node/lookup/resolve';
import { toPath } from '../node/paths';
import { runAsync, runSync } from '../pipeline/steps';
import { defineProperty, isObject, keys } from '../runtime/intrinsics';
import type { DisposableUndo } from '../runtime/journal';
import { sourceToCopy } from './copies/commonjs-copy';
import { importRoot } from './copies/esm-copy';
import { makeForeseen } from './copies/foreseen';
import { createSession } from './copies/session';
import type { Session } from './copies/types';
import { reportingWrites } from './doubles/writes';
import { activeMocks, mockEverywhere } from './everywhere';
import { createPlan } from './plan';
import { isMissing, type KeptDouble, type MockEntry } from './plan/entries';
import { moduleInfo, type ModuleInfo } from './plan/module-info';
import { checkMockOptions, checkOptions, checkSpecifier } from './plan/options';
import type { LoadOptions } from './types';

/** The session is kept only for a mock that is not made yet, since Node never frees an ES copy. */
const givenTo = new WeakMap<object, { mocks: MockEntry[]; session?: Session }>();

function rootOf(target: ReturnType<typeof resolveVia>, specifier: string, test: string): Target {
  if (isFailure(target)) throw unresolvedModule(specifier, test, target.failure.message);
  return target;
}

function namesToReplace({ replace = {} }: LoadOptions): string[] | undefined {
  const names = keys(replace).sort();
  return names.length > 0 ? names : undefined;
}

function start(root: ModuleInfo, test: string, options: LoadOptions): Session {
  if (root.kind !== 'module' && root.kind !== 'commonjs') {
    throw cannotCopy(
      root.target.id,
      root.skipped ??
        'it is not a JavaScript or TypeScript file. Mock it in the module that uses it.',
    );
  }
  return createSession(createPlan(root, test, options, activeMocks()));
}

function finish(session: Session, copy: unknown): unknown {
  const { plan, mistake } = session;
  if (mistake) throw mistake;
  plan.assertAllUsed();
  const isAllMade = plan.mocks.every(({ doubles }) => doubles.size > 0);
  if (isObject(copy)) {
    givenTo.set(copy, { mocks: plan.mocks, session: isAllMade ? undefined : session });
  }
  return copy;
}

export async function load(specifier: unknown, given: unknown, caller: string): Promise<unknown> {
  const [name, options] = [checkSpecifier(specifier, 'load'), checkOptions(given, 'load')];
  const test = toPath(options.from ?? caller);
  await awaitHooks();
  const via = viaOf(test);
  const root = moduleInfo(
    rootOf(resolveEitherWay(name, test, via), name, test),
    via,
    true,
    namesToReplace(options),
  );
  const session = start(root, test, options);
  await runAsync(makeForeseen(session, true, true));
  const copy = root.kind === 'commonjs' ? session.commonJsCopy(root) : await importRoot(session);
  await runAsync(makeForeseen(session, false, true));
  return finish(session, copy);
}

export function loadSync(specifier: unknown, given: unknown, caller: string): unknown {
  const [name, options] = [checkSpecifier(specifier, 'loadSync'), checkOptions(given, 'loadSync')];
  const test = toPath(options.from ?? caller);
  const target = rootOf(resolveVia(name, test, 'require'), name, test);
  if (target.url.startsWith('file:')) sourceToCopy(target.id);
  const session = start(
    moduleInfo(target, 'require', false, namesToReplace(options)),
    test,
    options,
  );
  runSync(makeForeseen(session, true, false));
  const copy = session.commonJsCopy(session.plan.root);
  runSync(makeForeseen(session, false, false));
  return finish(session, copy);
}

const shown = ({ value, isImported }: KeptDouble): unknown =>
  isImported ? reportingWrites(value) : value;

export function mocksOf(copy: unknown): Record<string, unknown> {
  const { mocks, session } = (isObject(copy) && givenTo.get(copy)) || {};
  if (!mocks) {
    throw badArgument('The argument of mocksOf()', 'what load() or loadSync() returned', copy);
  }
  const all: Record<string, unknown> = {};
  for (const entry of mocks) {
    const { text, owner, target, glob } = entry.key;
    // One that nothing has asked for is made when it is read.
    const get = (): unknown =>
      isMissing(entry)
        ? undefined
        : shown(
            session!.requireDouble(entry, {
              specifier: text,
              importer: owner,
              via: 'require',
              target,
            }),
          );
    if (entry.doubles.size === 0 && !glob) defineProperty(all, text, { get, enumerable: true });
    for (const double of entry.doubles.values()) all[double.shownAs] ??= shown(double);
  }
  return all;
}

export const mock = (
  specifier: unknown,
  value: unknown,
  options: unknown,
  caller: string,
): DisposableUndo =>
  mockEverywhere(checkSpecifier(specifier, 'mock'), value, checkMockOptions(options), caller);
