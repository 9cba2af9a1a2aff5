// Vitest's V8 provider takes its counts straight from the inspector, and offers no step after that.
// So the counts of copies are put in place as the inspector gives them out.
import inspector = require('node:inspector');
import promises = require('node:inspector/promises');
import { toPath, toPosix } from '../../../../config/paths';
import type { Loose } from '../../../../types';
import { asRunnersScript } from '../../../copying/coverage';
import { placementOf } from './capabilities';

type Counts = inspector.Profiler.TakePreciseCoverageReturnType;

const TAKE = 'Profiler.takePreciseCoverage';

/** A vm pool runs this file for each test file, and only the newest instance knows its worker. */
const PLACE = Symbol.for('expropriate.placeCopies');
const shared = inspector.Session as unknown as { [PLACE]?: (counts: Counts) => Counts };

function placeCopies(counts: Counts): Counts {
  const result = counts.result.map((script) =>
    asRunnersScript(script, () => placementOf(toPosix(toPath(script.url)))),
  );
  return { ...counts, result };
}

function wrapSessions(): void {
  const place = (counts: Counts): Counts => shared[PLACE]!(counts);
  const withCallback: Loose = inspector.Session.prototype;
  const withPromise: Loose = promises.Session.prototype;
  const [postWithCallback, postWithPromise] = [withCallback.post, withPromise.post];

  withCallback.post = function (method: string, ...rest: Loose[]): unknown {
    if (method !== TAKE) return postWithCallback.call(this, method, ...rest);
    const callback = rest.at(-1);
    return postWithCallback.call(this, method, (error: unknown, counts: Counts) =>
      callback(error, counts && place(counts)),
    );
  };
  withPromise.post = function (method: string, ...rest: unknown[]): unknown {
    const answer = postWithPromise.call(this, method, ...rest);
    return method === TAKE ? answer.then(place) : answer;
  };
}

export function countCopies(): void {
  if (!shared[PLACE]) wrapSessions();
  shared[PLACE] = placeCopies;
}
