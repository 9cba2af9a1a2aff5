import { reporterFollowsSourceMaps } from '../hooks/coverage';
import { once } from '../once';

/** Called before a copy of any kind runs. */
export const keepCoverageOfCopies = once((): void => {
  if (reporterFollowsSourceMaps) {
    (require('./merge-coverage') as typeof import('./merge-coverage')).mergeInstancesAtExit();
  }
});
