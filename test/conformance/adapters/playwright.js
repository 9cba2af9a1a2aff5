import { expect, test } from '@playwright/test';
import sinon from 'sinon';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { fnOfSinon, matchersOf, spiesOfSinon } from './spies.js';

runIn(test, { spyOn: spiesOfSinon(sinon), fn: fnOfSinon(sinon), assertions: matchersOf(expect) });
