import { expropriate, replace } from 'expropriate';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as ofArrow from './fixtures/default-arrow.js';
import * as besideName from './fixtures/default-beside-name.js';
import * as ofClass from './fixtures/default-class.js';
import * as ofFunction from './fixtures/default-function.js';
import * as intrusive from './fixtures/default-intrusive.js';
import * as ofName from './fixtures/default-name.js';
import * as ofObject from './fixtures/default-object.js';
import * as excluded from './fixtures/excluded-default-arrow.js';

behaviour('default: modules that export nothing else are told apart', () => {
  const rates = [ofArrow, ofFunction, ofClass, ofObject].map((module) => expropriate(module).RATE);
  deepEqual(rates, [2, 4, 5, 6]);

  expropriate(ofArrow).RATE = 10;
  deepEqual([ofArrow.default(1), ofFunction.default(1)], [10, 4]);
});

behaviour('default: an excluded module with the same one is not taken for another', () => {
  refuses(() => expropriate(excluded), 'OUT_OF_REACH');
});

behaviour('default: it can be written where it names a declaration', () => {
  replace(ofName, { default: () => 'fake' });
  equal(ofName.default(), 'fake');
});

behaviour('default: any other can be read, and needs intrusive mode to be written', () => {
  equal(expropriate(besideName).default, besideName.default);
  refuses(() => replace(besideName, { default: 0 }), 'READ_ONLY', /intrusive/);
  replace(besideName, { default: besideName.default });

  replace(intrusive, { default: () => 'fake' });
  equal(intrusive.default(), 'fake');
});
