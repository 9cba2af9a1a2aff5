import * as globals from '@jest/globals';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { matchersOf, spiesOfRunner } from './spies.js';

runIn(globals.test, { spyOn: spiesOfRunner(globals.jest), assertions: matchersOf(globals.expect) });
