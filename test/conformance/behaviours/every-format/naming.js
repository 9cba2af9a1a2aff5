import { expropriate } from 'expropriate';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as excluded from './fixtures/excluded-twin.js';
import * as twinA from './fixtures/twin-a.js';
import * as twinB from './fixtures/twin-b.js';

behaviour('naming: a specifier names the instance that was imported', () => {
  equal(expropriate('./fixtures/twin-a.js').SIDE, 'a');
  expropriate('./fixtures/twin-b.js').SIDE = 'written';
  equal(expropriate('./fixtures/twin-b.js').SIDE, 'written');
});

behaviour('naming: modules with the same exports are told apart', () => {
  deepEqual([expropriate(twinA).SIDE, expropriate(twinB).SIDE], ['a', 'b']);
});

behaviour('naming: an excluded module is not taken for another', () => {
  refuses(() => expropriate(excluded), 'OUT_OF_REACH');
  refuses(() => expropriate('./fixtures/excluded-twin.js'), 'OUT_OF_REACH');
});

behaviour('naming: what is no module is refused', () => {
  refuses(() => expropriate({}), 'OUT_OF_REACH');
  refuses(() => expropriate({ size: 1 }), 'OUT_OF_REACH');
  refuses(() => expropriate(7), 'BAD_ARGUMENT');
});
