/* global Deno */
import assert from 'node:assert';
import sinon from 'sinon';
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';
import { fnOfSinon, spiesOfSinon } from './spies.js';

runIn(Deno.test, {
  spyOn: spiesOfSinon(sinon),
  fn: fnOfSinon(sinon),
  assertions: [assert.deepStrictEqual],
});
