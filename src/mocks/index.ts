import { badArgument, cannotCopy, unresolvedModule } from '../errors';
import { toPath } from '../node/paths';
import {
  isFailure,
  resolveEitherWay,
  resolveVia,
  viaOf,
  type Target,
} from '../node/lookup/resolve';
import { runAsync, runSync } from '../pipeline/steps';
import { defineProperty, isObject } from '../runtime/intrinsics';
import type { DisposableUndo } from '../runtime/journal';
import { checkedDouble } from './doubles/checks';
import { sourceToCopy } from './copies/commonjs-copy';
import type { MockEntry } from './doubles';
import { mockEverywhere } from './everywhere';
import { checkOptions, checkSpecifier } from './plan/options';
import { createPlan } from './plan';
import { createSession, makeDoubles } from './copies/session';
import { importRoot } from './copies/esm-copy';
import type { Session } from './copies/types';
import { awaitHooks, moduleInfo, type ModuleInfo } from './plan/module-info';

const givenTo = new WeakMap<object, MockEntry[]>();

function rootOf(target: ReturnType<typeof resolveVia>, specifier: string, test: string): Target {
  if (isFailure(target)) throw unresolvedModule(specifier, test, target.failure.message);
  return target;
}

function assertCopyable({ kind, target, skipped }: ModuleInfo): void {
  if (kind === 'builtin' || kind === 'other') {
    throw cannotCopy(
      target.id,
      skipped ?? 'it is not a JavaScript or TypeScript file. Mock it in the module that uses it.',
    );
  }
}

function finish(session: Session, copy: unknown): unknown {
  if (session.mistake) throw session.mistake;
  session.plan.assertAllUsed();
  if (isObject(copy)) givenTo.set(copy, session.plan.mocks);
  return copy;
}

export async function load(specifier: unknown, given: unknown, caller: string): Promise<unknown> {
  const [name, options] = [checkSpecifier(specifier, 'load'), checkOptions(given, 'load')];
  const test = toPath(options.from ?? caller);
  await awaitHooks();
  const via = viaOf(test);
  const root = moduleInfo(rootOf(resolveEitherWay(name, test, via), name, test), via, true);
  assertCopyable(root);
  const session = createSession(createPlan(root, test, options));
  await runAsync(makeDoubles(session, true));
  if (root.kind === 'commonjs') return finish(session, session.commonJsCopy(root));
  return finish(session, await importRoot(session));
}

export function loadSync(specifier: unknown, given: unknown, caller: string): unknown {
  const [name, options] = [checkSpecifier(specifier, 'loadSync'), checkOptions(given, 'loadSync')];
  const test = toPath(options.from ?? caller);
  const target = rootOf(resolveVia(name, test, 'require'), name, test);
  if (target.url.startsWith('file:')) sourceToCopy(target.id);
  const root = moduleInfo(target, 'require');
  assertCopyable(root);
  const session = createSession(createPlan(root, test, options));
  runSync(makeDoubles(session, false));
  return finish(session, session.commonJsCopy(root));
}

export function mocksOf(copy: unknown): Record<string, unknown> {
  const given = isObject(copy) ? givenTo.get(copy) : undefined;
  if (!given) {
    throw badArgument('The argument of mocksOf()', 'what load() or loadSync() returned', copy);
  }
  const shown: Record<string, unknown> = {};
  for (const entry of given) {
    const { key, doubles } = entry;
    // A lazy one that nothing has asked for is made when it is read.
    const get = (): unknown => runSync(checkedDouble(entry, key.target, 'require')).value;
    if (doubles.size === 0 && !key.isGlob) {
      defineProperty(shown, key.text, { get, enumerable: true });
    }
    for (const { value, shownAs = key.text } of doubles.values()) shown[shownAs] ??= value;
  }
  return shown;
}

export const mock = (specifier: unknown, value: unknown, caller: string): DisposableUndo =>
  mockEverywhere(checkSpecifier(specifier, 'mock'), value, caller);
