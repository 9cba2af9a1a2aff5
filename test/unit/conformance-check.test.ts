// The conformance suite's own deepEqual, which has to do without node:assert.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { deepEqual } from '../conformance/behaviours/check.js';

class Row {}

const UNLIKE = [
  [new Map([['a', 1]]), new Map()],
  [new Map([['a', 1]]), new Map([['a', 2]])],
  [new Map(), {}],
  [new Set([1]), new Set()],
  [new Set([1]), new Set([2])],
  [new Date(0), new Date(1)],
  [/a/, /b/],
  [new Error('a'), new Error('b')],
  [new Row(), {}],
  [Object.create(null), {}],
  [{ a: undefined }, {}],
  [{ a: undefined }, { b: undefined }],
  [{ a: 1 }, { toString: Object.prototype.toString }],
  [{ [Symbol.iterator]: 1 }, {}],
  [new Array(1), []],
  [Promise.resolve(1), Promise.resolve(2)],
  [Object(1), Object(2)],
];

for (const [one, other] of UNLIKE) {
  test(`${inspect(one)} is unlike ${inspect(other)}`, () => {
    assert.throws(() => deepEqual([one], [other]), /is unlike/);
    assert.throws(() => deepEqual(other, one), /is unlike/);
  });
}

test('values from another realm are alike', () => {
  const make = () => ({ all: [new Map([['a', {}]]), new Set([1]), new Date(0), /a/, NaN] });
  deepEqual(runInNewContext(`(${make})()`), make());
});
