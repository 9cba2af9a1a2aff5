import { expropriate } from 'expropriate';
import { deepEqual, equal } from '../check.js';
import { behaviour } from '../suite.js';
import * as typed from './fixtures/typed.ts';

behaviour('TypeScript: a tag covers every overload, and types are no bindings', () => {
  equal(typed.label({ amount: 1, unit: 'lb' }), '1 lb');
  deepEqual(Object.keys(expropriate(typed)), ['DEFAULT_UNIT', 'label', 'describe']);

  expropriate(typed).DEFAULT_UNIT = 'lb';
  equal(typed.describe(2), '2 lb');
});
