import * as globals from '@jest/globals';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { fnOfRunner, matchersOf, spiesOfRunner } from './spies.js';

function mockModule(specifier, exports) {
  const { doMock, dontMock, unstable_mockModule, unstable_unmockModule } = globals.jest;
  const isEsMode = typeof module === 'undefined';
  (isEsMode ? unstable_mockModule : doMock)(specifier, () => exports);
  // Jest 29 cannot take the mock of an ES module back. No later behaviour imports that one.
  return () => (isEsMode ? unstable_unmockModule : dontMock)?.(specifier);
}

runIn(globals.test, {
  spyOn: spiesOfRunner(globals.jest),
  fn: fnOfRunner(globals.jest),
  mockModule,
  assertions: matchersOf(globals.expect),
});
