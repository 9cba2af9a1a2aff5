// A mock that the text of a copy names is made even if that import has not run yet. A wrong one
// then fails the load and not a later call, and `mocksOf` has it.
import { exportsBehind } from '../../mocks/es-module/values';
import type { Real } from '../../mocks/modules';
import { verifyKinds } from '../../mocks/plan/checks';
import { hasUncalledFactory, isMissing, writtenBy, type MockEntry } from '../../mocks/plan/entries';
import type { MockUse } from '../../mocks/plan/reach';
import { routeToMock } from '../../mocks/routes/router';
import type { Session } from '../../mocks/routes/session';
import { awaited, type Steps } from '../../pipeline/steps';
import type { Copies } from './copies';

interface Job extends MockUse {
  /** What the mock stands on. */
  behind?: Real;
  /** What the option `verify` compares it with. */
  compared?: Real;
}

interface Options {
  phase: 'before the copy' | 'after the copy';
  canAwait: boolean;
}

/** It gives nothing for a mock that cannot be made ahead of its import. */
function jobOf({ plan }: Session, use: MockUse, { canAwait }: Options): Job | undefined {
  const { mock, request } = use;
  if (hasUncalledFactory(mock) || isMissing(mock)) return undefined;
  if (request.via === 'import' && !canAwait) return undefined;

  const behind = plan.behind(mock, request);
  const isVerified = plan.options.verify && writtenBy(mock) !== undefined;
  return { ...use, behind, compared: isVerified ? plan.realOf(request) : undefined };
}

/**
 * To make `partial(…)` for './db.js' is to run db.js, which must not happen sooner than the copy would
 * import it. A plain mock runs nothing, and so is made and checked first.
 */
function phaseOf({ behind, compared }: Job): Options['phase'] {
  return behind || compared?.isCopied ? 'after the copy' : 'before the copy';
}

/** A glob or a package may stand for another file at each import. */
const isMadeForGood = ({ doubles, key }: MockEntry): boolean =>
  doubles.size > 0 && !key.glob && !key.isPackage;

function* makeDouble(session: Session, copies: Copies, job: Job): Steps<void> {
  const { mock, request, behind } = job;
  if (!behind) {
    session.double(mock, request);
  } else if (request.via === 'require') {
    session.double(mock, request, { ...behind, exports: session.requireReal(behind) });
  } else {
    // It goes by way of the mock's module, as the copy would: in a cycle, the order of entry matters.
    yield* awaited(copies.importMock(routeToMock(session, job)));
  }
}

function* verify(session: Session, copies: Copies, job: Job, real: Real): Steps<void> {
  const isCommonJsCopy = real.isCopied && real.info.kind !== 'module';
  if (job.request.via === 'require' || isCommonJsCopy) {
    verifyKinds(job.mock, real.info, session.requireReal(real));
    return;
  }
  const { namespace } = yield* awaited(copies.importReal(real));
  verifyKinds(job.mock, real.info, exportsBehind(namespace, real.info));
}

export function* makeNamedMocks(session: Session, copies: Copies, options: Options): Steps<void> {
  for (const use of session.plan.uses()) {
    const job = jobOf(session, use, options);
    if (!job || phaseOf(job) !== options.phase) continue;

    if (!isMadeForGood(job.mock)) yield* makeDouble(session, copies, job);
    if (job.compared) yield* verify(session, copies, job, job.compared);
  }
}
