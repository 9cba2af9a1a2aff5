import { assert, expect, test, vi } from 'vitest';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { fnOfRunner, matchersOf, spiesOfRunner } from './spies.js';

function mockModule(specifier, exports) {
  vi.doMock(specifier, () => exports);
  return () => vi.doUnmock(specifier);
}

runIn(test, {
  spyOn: spiesOfRunner(vi),
  fn: fnOfRunner(vi),
  mockModule,
  assertions: [...matchersOf(expect), assert.deepEqual],
});
