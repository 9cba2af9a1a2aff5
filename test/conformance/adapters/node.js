import assert from 'node:assert';
import { mock, test } from 'node:test';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { spiesOfNode } from './spies.js';

runIn(test, { spyOn: spiesOfNode(mock), assertions: [assert.deepStrictEqual] });
