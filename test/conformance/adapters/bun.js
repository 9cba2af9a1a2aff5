import { expect, jest, test } from 'bun:test';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { matchersOf, spiesOfRunner } from './spies.js';

runIn(test, { spyOn: spiesOfRunner(jest), assertions: matchersOf(expect) });
