// In each fixture here, the instances share the work out. same-coverage.ts holds their figures
// against those of `summed-whole.js`, which has the same text, and whose one instance does it all.
import { load, partial } from 'expropriate';
import { deepEqual } from '../check.js';
import { behaviour } from '../suite.js';
import * as shared from './fixtures/summed-with-shared.js';
import './fixtures/branch-at-top.js';
import * as whole from './fixtures/summed-whole.js';

function work(first, second, third) {
  second.bySecondAndThird(true);
  const [limit, mode] = third.bySecondAndThird(false);
  deepEqual([first.byFirst(), limit, mode, third.withGap()], ['real', 10, 'other', 'always']);
}

async function workByCopies(file, first) {
  globalThis.takesBranchAtTop = false;
  const mocks = { './store.js': partial({ query: () => 'fake' }) };
  const second = await load(file, { mocks, globals: { Date: { now: () => 7 } } });
  const unchanged = first ?? (await load(file));

  globalThis.takesBranchAtTop = true;
  work(unchanged, second, await load(file, { replace: { LIMIT: 10 } }));
}

behaviour('load: coverage is the sum over the copies and the shared instance', async () => {
  // A run with the switch off measures the other fixtures.
  if (process.env.EXPROPRIATE_ENABLE !== 'true') return;
  work(whole, whole, whole);
  await workByCopies('./fixtures/summed-with-shared.js', shared);
  await workByCopies('./fixtures/summed-copies-alone.js');
});
