import { assert } from 'chai';
import sinon from 'sinon';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { spiesOfSinon } from './spies.js';

let last = Promise.resolve();
const test = (name, run) => (last = last.then(run));

runIn(test, { spyOn: spiesOfSinon(sinon), assertions: [assert.deepEqual] });
