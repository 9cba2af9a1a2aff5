import { deepEqual, equal } from '../check.js';
import { behaviour } from '../suite.js';
import ofArrow from './fixtures/default-arrow.js';
import OfClass from './fixtures/default-class.js';
import ofName from './fixtures/default-name.js';
import ofObject from './fixtures/default-object.js';
import excluded from './fixtures/excluded-default-arrow.js';
import { seenOutside } from './fixtures/imports.js';

behaviour('untouched: every form of import and export gives its value', () => {
  const values = ['constant', 'variable', 'declared', 'made', 'picked', 'listed', 'renamed'];
  deepEqual(seenOutside(), [...values, 'main']);
  deepEqual([ofArrow(1), new OfClass().rate, ofObject.rate(), ofName.name], [2, 5, 6, 'hello']);
  equal(excluded(1), 3);
  equal(globalThis.sideEffect, 'ready');
});
