// The course of `load` and `loadSync`: check the arguments, plan, have the host run the copy, and
// check that every mock had an effect.
import { toPath } from '../../config/paths';
import { cannotCopy, unresolvedModule } from '../../errors';
import { rehearsed, resolveEitherWay } from '../../mocks/host';
import type { ModuleInfo, Resolution, Target } from '../../mocks/modules';
import { createPlan, type Plan } from '../../mocks/plan';
import { warnOfOverwritten } from '../../mocks/plan/lost-fakes';
import { checkLoadOptions, checkSpecifier, type Call } from '../../mocks/plan/options';
import { keepMocksOf } from '../../mocks/routes/mocks-of';
import { createRouter } from '../../mocks/routes/router';
import { createSession, type Session } from '../../mocks/routes/session';
import type { Router } from '../../mocks/routes/types';
import type { LoadOptions } from '../../mocks/types';
import { runAsync, runSync } from '../../pipeline/steps';
import { isObject, keys } from '../../runtime/intrinsics';
import { noteReasonOfCopy } from '../../runtime/registry/copies';
import { IS_ADDON, NEEDS_AWAIT } from '../commonjs';
import type { Host } from '../host';
import { activeMocks } from '../mock';
import { createCopies, type Copies } from './copies';
import { makeNamedMocks } from './named-mocks';

interface Run {
  session: Session;
  router: Router;
  copies: Copies;
}

interface CheckedCall {
  specifier: string;
  options: LoadOptions;
  /** The file that the specifier resolves from. */
  test: string;
  replaced: string[] | undefined;
  canAwait: boolean;
}

const NOT_SOURCE = 'it is not a JavaScript or TypeScript file. Mock it in the module that uses it.';

function checkCall(call: Call, callee: 'load' | 'loadSync'): CheckedCall {
  const specifier = checkSpecifier(call.specifier, callee);
  const options = checkLoadOptions(call.options, callee);
  const names = keys(options.replace ?? {}).sort();
  return {
    specifier,
    options,
    test: toPath(options.from ?? call.caller),
    replaced: names.length > 0 ? names : undefined,
    canAwait: callee === 'load',
  };
}

function targetOf(
  host: Host,
  { target, failure }: Resolution,
  { specifier, test }: CheckedCall,
): Target {
  if (target) return target;
  throw unresolvedModule(specifier, test, failure.message, host.fixOfUnresolved?.(specifier));
}

function planOf(host: Host, root: ModuleInfo, { test, options, canAwait }: CheckedCall): Plan {
  if (root.kind !== 'module' && root.kind !== 'commonjs') {
    const { id } = root.target;
    const reasonByKind = id.endsWith('.node') ? IS_ADDON : NOT_SOURCE;
    throw cannotCopy(id, root.whyOutOfReach() ?? reasonByKind);
  }
  return createPlan({ host, root, test, options, activeMocks, canAwait });
}

function start(host: Host, plan: Plan): Run {
  // A mock may stand on a copy, and a copy imports mocks, so these two need each other.
  const session = createSession(plan, (info) => copies.require(info));
  const router = createRouter(session);
  const copies: Copies = createCopies(host, router);
  return { session, router, copies };
}

function finish({ session, router, copies }: Run, copy: unknown): unknown {
  session.assertNoMistake();
  session.plan.assertAllUsed();
  warnOfOverwritten(copies.recordOf(router.root), router.replacements);
  keepMocksOf(copy, session);

  const reason = router.root.whyOutOfReach();
  if (reason && isObject(copy)) noteReasonOfCopy(copy, reason);
  return copy;
}

function planLoad(host: Host, call: CheckedCall): Plan {
  const via = host.viaOf(call.test);
  const target = targetOf(host, resolveEitherWay(host, call.specifier, call.test, via), call);
  return planOf(host, host.inspect(target, via, { fresh: true, replaced: call.replaced }), call);
}

function planLoadSync(host: Host, call: CheckedCall): Plan {
  const target = targetOf(host, host.resolve(call.specifier, call.test, 'require'), call);
  const root = host.inspect(target, 'require', { fresh: true, replaced: call.replaced });
  if (root.kind === 'module') throw cannotCopy(target.id, NEEDS_AWAIT);
  return planOf(host, root, call);
}

export async function load(host: Host, given: Call): Promise<unknown> {
  const call = checkCall(given, 'load');
  await host.prepare();

  const plan = await runAsync(rehearsed(host, () => planLoad(host, call), call));
  if (call.options.deep) await runAsync(plan.checkHostMocks('import'));
  const run = start(host, plan);
  const { session, copies } = run;
  const { root } = plan;

  await runAsync(makeNamedMocks(session, copies, { phase: 'before the copy', canAwait: true }));
  const copy =
    root.kind === 'commonjs' ? copies.require(root) : (await copies.importRoot()).namespace;
  await runAsync(makeNamedMocks(session, copies, { phase: 'after the copy', canAwait: true }));
  return finish(run, copy);
}

export function loadSync(host: Host, given: Call): unknown {
  const call = checkCall(given, 'loadSync');
  const plan = runSync(rehearsed(host, () => planLoadSync(host, call), call));
  const run = start(host, plan);
  const { session, copies } = run;

  runSync(makeNamedMocks(session, copies, { phase: 'before the copy', canAwait: false }));
  const copy = copies.require(plan.root);
  runSync(makeNamedMocks(session, copies, { phase: 'after the copy', canAwait: false }));
  return finish(run, copy);
}
