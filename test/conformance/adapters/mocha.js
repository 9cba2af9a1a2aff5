/* global it */
import { assert } from 'chai';
import sinon from 'sinon';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { fnOfSinon, spiesOfSinon } from './spies.js';

runIn(it, { spyOn: spiesOfSinon(sinon), fn: fnOfSinon(sinon), assertions: [assert.deepEqual] });
