import assert from 'node:assert';
import { mock, test } from 'node:test';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { fnOfNode, spiesOfNode } from './spies.js';

runIn(test, { spyOn: spiesOfNode(mock), fn: fnOfNode(mock), assertions: [assert.deepStrictEqual] });
