import { expropriate, load, loadSync, missing, mock, partial, virtual } from 'expropriate';
import { deepEqual, equal, errorOf } from '../check.js';
import { behaviour } from '../suite.js';
import requires from './fixtures/later.cjs';

const PROGRAM = './fixtures/program.cjs';
const clock = { now: () => 'fake' };

behaviour('load: loadSync gives a copy of CommonJS, with its handle and its later requires', () => {
  const copy = loadSync(PROGRAM, { mocks: { './clock.cjs': clock } });
  expropriate(copy).PREFIX = 'on ';
  deepEqual([copy.stamp(), copy.later()], ['on fake', 'fake']);
  equal(loadSync(PROGRAM, { replace: { PREFIX: '' } }).stamp(), 'real');
});

behaviour('load: main makes a copy of CommonJS the entry point', async () => {
  deepEqual(
    [loadSync(PROGRAM).isMain, (await load(PROGRAM, { main: true })).isMain],
    [false, true],
  );
});

behaviour('load: virtual and missing stand for what is not installed', () => {
  const using = (value) => loadSync(PROGRAM, { mocks: { 'not-installed': value } }).optional();
  deepEqual([using(virtual({ name: 'fake' })), using(missing())], ['fake', 'MODULE_NOT_FOUND']);
});

behaviour(
  'mock: it reaches a later require, and what held it is loaded afresh after its undo',
  () => {
    const undo = mock('./fixtures/clock.cjs', clock);
    const holder = requires.later('./program.cjs');
    equal(holder.stamp(), 'at fake');
    undo();
    deepEqual([requires.later('./program.cjs').stamp(), holder.stamp()], ['at real', 'at fake']);
  },
);

behaviour('mock: it reaches a require inside an installed package', () => {
  const undo = mock('node:fs', partial({ readFileSync: () => 'fake' }), { allowUnused: true });
  equal(requires.later('file-reader/second.cjs').read('/no/such/file'), 'fake');
  undo();
  equal(
    errorOf(() => requires.later('file-reader/second.cjs').read('/no/such/file')).code,
    'ENOENT',
  );
});
