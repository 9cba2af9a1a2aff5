import { expropriate, replace } from 'expropriate';
import { deepEqual, equal } from '../check.js';
import { behaviour } from '../suite.js';
import { kept } from './fixtures/generic-user.ts';
import * as generic from './fixtures/generic.ts';
import * as lookAlikes from './fixtures/look-alikes.ts';
import * as typed from './fixtures/typed.ts';

behaviour('TypeScript: a tag covers every overload, and types are no bindings', () => {
  equal(typed.label({ amount: 1, unit: 'lb' }), '1 lb');
  deepEqual(Object.keys(expropriate(typed)), ['DEFAULT_UNIT', 'label', 'describe']);

  expropriate(typed).DEFAULT_UNIT = 'lb';
  equal(typed.describe(2), '2 lb');
});

behaviour('TypeScript: importers see a write to a module with newer syntax in its types', () => {
  replace(generic, { keep: () => 'fake' });
  equal(kept(), 'fake');
});

behaviour("TypeScript: a name that looks like a compiler's is the user's", () => {
  deepEqual(Object.keys(expropriate(lookAlikes)), ['retries_default', '__name', 'settings']);

  replace(lookAlikes, { retries_default: 0, __name: 'fake' });
  deepEqual(lookAlikes.settings(), [0, 'fake']);
});
