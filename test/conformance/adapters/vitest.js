import { assert, expect, test, vi } from 'vitest';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { matchersOf, spiesOfRunner } from './spies.js';

runIn(test, { spyOn: spiesOfRunner(vi), assertions: [...matchersOf(expect), assert.deepEqual] });
