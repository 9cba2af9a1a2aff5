// Vitest takes V8's figures straight from the inspector, and offers no step after that. So they are
// mended as the inspector gives them out.
import type { Profiler } from 'node:inspector';
import type { Loose } from '../types';

export type Figures = Pick<Profiler.TakePreciseCoverageReturnType, 'result'>;

/** It changes the figures in place. */
type Mend = (figures: Figures) => void;

const TAKE = 'Profiler.takePreciseCoverage';

/** All realms share the inspector, and a vm pool runs this file again for each test file. */
const MENDERS = Symbol.for('expropriate.menders');

function wrapSessions(withCallback: Loose, withPromise: Loose, menders: Map<string, Mend>): void {
  const [postWithCallback, postWithPromise] = [withCallback.post, withPromise.post];

  function mended(figures: Figures | undefined): Figures | undefined {
    if (figures) for (const mend of menders.values()) mend(figures);
    return figures;
  }

  withCallback.post = function (method: string, ...rest: unknown[]): unknown {
    const callback = rest.at(-1);
    if (method === TAKE && typeof callback === 'function') {
      rest[rest.length - 1] = (error: unknown, figures?: Figures): void =>
        callback(error, mended(figures));
    }
    return postWithCallback.call(this, method, ...rest);
  };
  withPromise.post = function (method: string, ...rest: unknown[]): unknown {
    const answer = postWithPromise.call(this, method, ...rest);
    return method === TAKE ? answer.then(mended) : answer;
  };
}

/** A later call with the same `name` takes the place of this one. */
export function mendInInspector(name: string, mend: Mend): void {
  const Session: Loose = process.getBuiltinModule('node:inspector').Session;
  if (!Session[MENDERS]) {
    // This takes `post` from the other as it loads, so it must load before that is wrapped.
    const promises = process.getBuiltinModule('node:inspector/promises');
    Session[MENDERS] = new Map();
    wrapSessions(Session.prototype, promises.Session.prototype, Session[MENDERS]);
  }
  Session[MENDERS].set(name, mend);
}
