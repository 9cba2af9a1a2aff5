// Has each library compare a handle with an equal object and an unequal one, and print it.
import assert from 'node:assert';
import { createRequire } from 'node:module';
import { expropriate } from 'expropriate';
import * as prices from './prices.mjs';

const require = createRequire(import.meta.url);

const LIBRARIES = {
  'node:assert': assert.deepStrictEqual,
  chai: (actual, expected) => require('chai').expect(actual).to.deep.equal(expected),
  expect: (actual, expected) => require('expect').expect(actual).toStrictEqual(expected),
  jasmine: (actual, expected) => require('jasmine-core').throwUnless(actual).toEqual(expected),
  should: (actual, expected) => require('should/as-function')(actual).eql(expected),
  sinon: (actual, expected) => require('sinon').assert.match(actual, expected),
  unexpected: (actual, expected) => require('unexpected')(actual, 'to equal', expected),
  uvu: (actual, expected) => require('uvu/assert').equal(actual, expected),

  ava(actual, expected) {
    const { compare, format } = require('concordance');
    if (!compare(actual, expected).pass) throw new Error(format(actual));
  },
  tape(actual, expected) {
    if (!require('deep-equal')(actual, expected)) {
      throw new Error(require('object-inspect')(actual));
    }
  },
};

const assertEqual = LIBRARIES[process.argv[2]];
const inside = expropriate(prices);
const bare = (values) => Object.assign(Object.create(null), values);

function check() {
  assertEqual(inside, bare({ TAX: 1234, CURRENCY: 'EUR' }));
  assert.throws(
    () => assertEqual(inside, bare({ TAX: 1, CURRENCY: 'EUR' })),
    ({ code, message, details = '' }) =>
      !/EXPROPRIATE/.test(code) && /1234/.test(message + details),
  );
  assert.throws(() => inside.length, { code: 'ERR_EXPROPRIATE_NO_BINDING' });
}

if (process.argv[2] === 'jasmine') {
  // Its matchers work only while a spec runs.
  const { describe, it, jasmine } = require('jasmine-core');
  describe('a handle', () => it('is compared', check));
  const { overallStatus } = await jasmine.getEnv().execute();
  assert.equal(overallStatus, 'passed');
} else {
  check();
}
