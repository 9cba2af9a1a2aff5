// An ES module that require() loads. In Jest and Vitest, one of those cannot be copied.
import { createRequire } from 'node:module';
import { loadSync } from 'expropriate';
import { deepEqual, equal, notEqual } from '../check.js';
import { behaviour } from '../suite.js';

const require = createRequire(import.meta.url);

behaviour('load: a required copy of an ES module is what Node makes of it', () => {
  const copy = loadSync('./fixtures/required/all.cjs', { fresh: true });
  const shared = require('./fixtures/required/all.cjs');
  deepEqual({ ...copy.main }, { ...shared.main });
  equal(copy.main === copy.again, shared.main === shared.again);
  equal(copy.flagged.__esModule, shared.flagged.__esModule);
  equal(copy.whole, shared.whole);
  notEqual(copy.flagged, shared.flagged);
});

behaviour('load: a required ES module that only leads back to the copy is no obstacle', () => {
  equal(loadSync('./fixtures/required/back-user.cjs').n, 1);
});
