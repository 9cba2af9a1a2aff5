// A mock is made even if no import has asked for it yet, so that a wrong one fails the load and not
// a later call, and so that `mocksOf` has it.
import { awaited, type Steps } from '../../pipeline/steps';
import type { Real } from '../plan';
import { verifyKinds, writtenBy } from '../plan/checks';
import { isMissing, isUnmade } from '../plan/entries';
import type { Foreseen } from '../plan/reach';
import { importDouble, importExports } from './esm-copy';
import type { Session } from './types';

function* makeOne(
  session: Session,
  { importer, mock, request }: Foreseen,
  isEarly: boolean,
): Steps<void> {
  const { plan } = session;
  // Exports are boxed, since they may have a `then` of their own.
  function* run(real: Real): Steps<unknown> {
    if (request.via === 'require') return session.requireReal(real);
    return (yield* awaited(importExports(session, real))).exports;
  }
  const behind = plan.behind(mock, request);
  const compared =
    plan.options.verify && writtenBy(mock) !== undefined ? plan.realOf(request) : undefined;
  // A real module that the copy needs runs in its own turn, and one in a cycle never before the copy.
  if (isEarly === Boolean(behind || compared?.isCopied)) return;
  const isMade = mock.doubles.size > 0 && !mock.key.glob && !mock.key.isPackage;
  if (!isMade && behind && request.via === 'import') {
    // By way of the double, as the copy would: in a cycle, the order of entry matters.
    yield* awaited(importDouble(session, importer, { request, mock }));
  } else if (!isMade) session.double(mock, request, behind, behind && (yield* run(behind)));
  if (compared) verifyKinds(mock, compared.info, yield* run(compared));
}

/** Called before the copy runs, with `isEarly`, and again after it has. */
export function* makeForeseen(session: Session, isEarly: boolean, canAwait: boolean): Steps<void> {
  for (const each of session.plan.foreseen) {
    const { mock, request } = each;
    const isDue = !isUnmade(mock) && !isMissing(mock) && (canAwait || request.via === 'require');
    if (isDue) yield* makeOne(session, each, isEarly);
  }
}
